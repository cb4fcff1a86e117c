package org.afluente.internal.importer.record;

import static org.afluente.internal.importer.meaning.Vocabulary.FLOW;
import static org.afluente.internal.importer.meaning.Vocabulary.OTHER_QUANTITY;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.TypedText;

/** Picks the rows of flows, where a column says what each row measures or in which unit, or {@code --where} does. */
final class RowKinds {
    private final RecordTable source;
    private final ColumnSurvey survey;
    private final RecordFile file;
    private final List<String> clauses;

    /** By column, each as "=text" or "!=text". */
    private final Map<Integer, Set<String>> conditions = new HashMap<>();

    RowKinds(RecordTable source, ColumnSurvey survey, RecordFile file) {
        this.source = source;
        this.survey = survey;
        this.file = file;
        clauses = List.of(String.join("\n", file.comments(source)).split("[.;] | and |\n"));
        for (String given : file.hints.where()) {
            String title = given.replaceFirst("!?=.*", "");
            int column = file.find(source, "--where", title);
            conditions.putIfAbsent(column, new TreeSet<>(String.CASE_INSENSITIVE_ORDER));
            conditions.get(column).add(given.substring(title.length()));
        }
    }

    /** Whether the user has said which of its rows to read. */
    boolean isSettled(int column) {
        return conditions.containsKey(column);
    }

    boolean holdsUnits(int column) {
        List<String> labels = survey.labels(column);
        boolean units = Lists.any(labels, label -> label.length() > 1)
                && labels.stream().allMatch(label -> UnitText.exact(label).isPresent());
        boolean ofFlows = !OTHER_QUANTITY.isIn(source.title(column)) && !survey.hasNumbers(column);
        return ofFlows && (units || Vocabulary.UNIT.isIn(source.title(column)));
    }

    /** By its title, or since its labels are all words for a flow or another quantity. */
    boolean holdsQuantities(int column) {
        List<String> labels = survey.labels(column);
        List<String> others = Lists.only(labels, label -> !FLOW.isIn(label));
        // "W" beside "Q" is a level, and "Snow Lake" alone is a plant.
        boolean worded = others.size() < labels.size()
                ? !others.isEmpty() && !Lists.any(others, label -> label.length() > 1 && !OTHER_QUANTITY.isIn(label))
                : labels.size() == 1 && OTHER_QUANTITY.has(TypedText.key(labels.get(0)));
        boolean titled = !labels.isEmpty() && Vocabulary.QUANTITY.isIn(source.title(column));
        return !holdsUnits(column) && (titled || (worded && !Vocabulary.FLAG.isIn(source.title(column))));
    }

    /** Passes the texts of the column whose rows are read. */
    Predicate<String> kept(int column) {
        List<String> labels = survey.labels(column);
        Set<String> given = conditions.get(column);
        if (given != null) {
            boolean all = given.contains("=*") || given.stream().allMatch(condition -> condition.startsWith("!"));
            return text -> (all || given.contains("=" + text)) && !given.contains("!=" + text);
        }
        if (!holdsQuantities(column)) {
            List<String> others = Lists.only(
                    labels, text -> !UnitText.exact(text).map(FlowUnit::isWater).orElse(true));
            return holdsUnits(column) && others.size() < labels.size() ? text -> !others.contains(text) : text -> true;
        }
        int best = Collections.max(Lists.map(labels, label -> merit(meaning(column, label))));
        List<String> flows = Lists.only(labels, label -> merit(meaning(column, label)) == best);
        String meaning = meaning(column, flows.get(0));
        if (labels.size() == 1 ? best < 0 && OTHER_QUANTITY.isIn(meaning) : flows.size() > 1 || best <= 0) {
            String problem = " says what each row measures, and none is plainly the flow: "
                    + Text.list(Lists.map(labels, TypedText::quote));
            String fix = "Name the rows of flows, as in " + source.where(column, "=" + flows.get(0));
            throw source.question(
                    source.quoted(List.of(column)) + problem, fix + ". If it names plants, give it to --columns.");
        }
        // "Discharge (cfs)" states a unit too.
        file.implied.add(meaning);
        return text -> text.isEmpty() || flows.contains(text);
    }

    /** The first comment on the label, such as "PARAM 2: level" or "M = missing", or else the label itself. */
    String meaning(int column, String label) {
        List<String> own = Vocabulary.words(label);
        for (String clause : own.isEmpty() ? List.<String>of() : clauses) {
            List<String> words = Vocabulary.words(clause);
            int at = Collections.indexOfSubList(words, own);
            if (at == 0 || (at > 0 && Vocabulary.words(source.title(column)).contains(words.get(at - 1)))) {
                return clause;
            }
        }
        return label;
    }

    private static int merit(String meaning) {
        int against = (Vocabulary.STATISTIC.isIn(meaning) ? 2 : 0) + (OTHER_QUANTITY.isIn(meaning) ? 2 : 0);
        return (FLOW.isIn(meaning) ? 2 : 0) + (Vocabulary.MEAN.isIn(meaning) ? 1 : 0) - against;
    }
}
