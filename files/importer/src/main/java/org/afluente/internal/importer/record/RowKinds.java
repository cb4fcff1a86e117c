package org.afluente.internal.importer.record;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.TypedText;

/** Picks the rows that hold flows, where a column says what each row measures or in which unit, or {@code --where} does. */
final class RowKinds {
    private static final Pattern CONDITION = Pattern.compile("(.+?)(!?)=(.*)");
    private static final Pattern CLAUSE_END = Pattern.compile("[.;] | and ");

    private final RecordTable source;
    private final ColumnSurvey survey;
    private final RecordFile file;
    private final List<String> clauses;

    /** By column, the texts that {@code --where} keeps under "" and those that it leaves out under "!". */
    private final Map<Integer, Map<String, Set<String>>> conditions = new HashMap<>();

    RowKinds(RecordTable source, ColumnSurvey survey, RecordFile file) {
        this.source = source;
        this.survey = survey;
        this.file = file;
        clauses = Stream.concat(source.comments().stream(), file.implied.stream())
                .flatMap(CLAUSE_END::splitAsStream)
                .toList();
        for (String given : file.hints.where()) {
            Matcher condition = CONDITION.matcher(given);
            if (!condition.matches()) {
                throw new InputException(
                        "--where", TypedText.quote(given) + " is no condition", "Write COLUMN=TEXT or COLUMN!=TEXT.");
            }
            int column = file.find(source, "--where", condition.group(1));
            if (column >= 0) {
                file.foundColumns.add(given);
                conditions
                        .computeIfAbsent(column, unused -> new HashMap<>())
                        .computeIfAbsent(condition.group(2), unused -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER))
                        .add(condition.group(3).strip());
            }
        }
    }

    /** Whether the user has said which of its rows to read. */
    boolean isSettled(int column) {
        return conditions.containsKey(column);
    }

    boolean holdsUnits(int column) {
        String title = source.header().get(column);
        List<String> labels = survey.labels(column);
        return !Vocabulary.OTHER_QUANTITY.isIn(title)
                && !survey.hasNumbers(column)
                && (Vocabulary.UNIT.isIn(title)
                        || (labels.stream()
                                        .anyMatch(label -> ColumnTitle.of(label).unit() != null)
                                && labels.stream()
                                        .allMatch(label -> UnitText.exact(label).isPresent())));
    }

    /** By its title, or since its labels are all words for a flow or another quantity. */
    boolean holdsQuantities(int column) {
        List<String> labels = survey.labels(column);
        return (!labels.isEmpty() && Vocabulary.QUANTITY.isIn(source.header().get(column)) && !holdsUnits(column))
                || (labels.stream().anyMatch(Vocabulary.OTHER_QUANTITY::isIn)
                        && labels.stream().anyMatch(label -> Vocabulary.FLOW.isIn(label) || label.indexOf(' ') < 0)
                        && labels.stream()
                                .allMatch(label -> Vocabulary.FLOW.isIn(label) || Vocabulary.OTHER_QUANTITY.isIn(label))
                        && !Vocabulary.FLAG.isIn(source.header().get(column)));
    }

    /** Passes the texts of the column whose rows are read. */
    Predicate<String> kept(int column) {
        List<String> labels = survey.labels(column);
        Map<String, Set<String>> given = conditions.get(column);
        if (given != null) {
            Set<String> kept = given.getOrDefault("", Set.of("*"));
            return text -> (kept.contains("*") || kept.contains(text))
                    && !given.getOrDefault("!", Set.of()).contains(text);
        }
        if (holdsUnits(column)) {
            List<String> others = labels.stream()
                    .filter(label -> UnitText.exact(label)
                            .filter(unit -> !unit.isWater())
                            .isPresent())
                    .toList();
            return text -> others.size() == labels.size() || !others.contains(text);
        }
        if (!holdsQuantities(column)) {
            return text -> true;
        }
        int best = labels.stream()
                .mapToInt(label -> merit(meaning(column, label)))
                .max()
                .orElseThrow();
        List<String> flows = labels.stream()
                .filter(label -> merit(meaning(column, label)) == best)
                .toList();
        if (labels.size() == 1
                ? Vocabulary.OTHER_QUANTITY.isIn(meaning(column, flows.get(0))) && best < 0
                : flows.size() > 1 || best <= 0) {
            throw source.question(
                    source.quoted(List.of(column)) + " says what each row measures, and not plainly which is the flow: "
                            + Text.list(labels.stream().map(TypedText::quote).toList()),
                    "Name the rows of flows, as in " + flag(column, "=", flows.get(0))
                            + ". If that column names plants, give it to --columns.");
        }
        // "Discharge (cfs)" states a unit too.
        file.implied.add(meaning(column, flows.get(0)));
        return text -> text.isEmpty() || flows.contains(text);
    }

    /** The label, with what the first comment on it says, as "PARAM 2: level" or "M = missing" do. */
    String meaning(int column, String label) {
        List<String> title = Vocabulary.words(source.header().get(column));
        List<String> own = Vocabulary.words(label);
        return clauses.stream()
                .filter(clause -> {
                    List<String> words = Vocabulary.words(clause);
                    int at = own.isEmpty() ? -1 : Collections.indexOfSubList(words, own);
                    return at == 0 || (at > 0 && title.contains(words.get(at - 1)));
                })
                .findFirst()
                .orElse(label);
    }

    String flag(int column, String relation, String label) {
        return RecordHints.flag("--where", source.address(column) + relation + label);
    }

    private static int merit(String meaning) {
        return (Vocabulary.FLOW.isIn(meaning) ? 2 : 0)
                + (Vocabulary.MEAN.isIn(meaning) ? 1 : 0)
                - (Vocabulary.STATISTIC.isIn(meaning) ? 2 : 0)
                - (Vocabulary.OTHER_QUANTITY.isIn(meaning) ? 2 : 0);
    }
}
