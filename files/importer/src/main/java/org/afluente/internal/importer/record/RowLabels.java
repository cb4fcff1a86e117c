package org.afluente.internal.importer.record;

import static org.afluente.internal.importer.meaning.Vocabulary.FLOW;
import static org.afluente.internal.importer.meaning.Vocabulary.OTHER_QUANTITY;
import static org.afluente.internal.importer.meaning.Vocabulary.PLANT;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Reads the labels of rows: what each measures and in which unit, its flags, and what {@code --where} says of them. */
final class RowLabels {
    private static final String NOT_TO_USE = "(?i).*(not (to be )?(use|recommended).*|\\bvalid (false|no|0))";

    private final RecordTable source;
    private final ColumnSurvey survey;
    private final RecordFile file;
    private final List<String> clauses;
    private final Map<Integer, Set<String>> conditions = new HashMap<>(); // By column, each as "=text" or "!=text".

    RowLabels(RecordTable source, ColumnSurvey survey, RecordFile file) {
        this.source = source;
        this.survey = survey;
        this.file = file;
        clauses = List.of(String.join("\n", file.comments(source)).split("[.;] | and |\n|, (?=\\d|\\w{1,3} ?[=:])"));
        for (String given : file.hints.where()) {
            String title = given.replaceFirst(RecordHints.AFTER_COLUMN, "");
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
        String title = source.title(column);
        List<String> units = Lists.only(labels, label -> UnitText.exact(label).isPresent());
        boolean known = Lists.any(units, label -> label.length() > 1);
        // Not "hydrologic unit".
        boolean titled = (source.titles().get(column).station().isEmpty() || known) && Vocabulary.UNIT.isIn(title);
        boolean shown = known && units.equals(labels) && !PLANT.isIn(title);
        return (titled || shown) && !OTHER_QUANTITY.isIn(title) && !survey.hasNumbers(column);
    }

    /** By its title, or since its labels all mean a flow or another quantity. Plants' names may hold any words. */
    boolean holdsQuantities(int column) {
        String title = source.title(column);
        List<String> labels = Lists.map(survey.labels(column), label -> meaning(column, label));
        List<String> others = Lists.only(labels, label -> !FLOW.isIn(label));
        // "W" beside "Q" is a level.
        boolean worded = others.size() < labels.size()
                ? !others.isEmpty() && !Lists.any(others, label -> label.length() > 1 && !OTHER_QUANTITY.isIn(label))
                : labels.size() == 1 && OTHER_QUANTITY.has(TypedText.key(labels.get(0)));
        boolean places = PLANT.isIn(title) || Lists.any(labels, PLANT::isIn);
        boolean remarks = Vocabulary.FLAG.isIn(title) && labels.equals(survey.labels(column));
        boolean titled = !labels.isEmpty() && Vocabulary.QUANTITY.isIn(title);
        return (titled || (worded && !remarks && !places)) && !holdsUnits(column);
    }

    /** Passes the texts of the column whose rows are read. */
    private Predicate<String> kept(int column) {
        List<String> labels = survey.labels(column);
        Set<String> given = conditions.get(column);
        boolean quantities = holdsQuantities(column);
        Predicate<String> kept = text -> true;
        if (given != null) {
            boolean all = given.contains("=*") || given.stream().allMatch(condition -> condition.startsWith("!"));
            kept = text -> (all || given.contains("=" + text)) && !given.contains("!=" + text);
        } else if (quantities) {
            kept = Set.of("", flowLabel(column, labels))::contains;
        } else if (holdsUnits(column)) {
            var others = Lists.only(
                    labels, it -> !UnitText.exact(it).map(FlowUnit::isWater).orElse(true));
            kept = text -> others.size() == labels.size() || !others.contains(text);
        }
        List<String> read = quantities ? Lists.only(labels, kept) : List.of();
        file.implied.addAll(Lists.map(read, it -> meaning(column, it))); // "Discharge (cfs)" states a unit too.
        return kept;
    }

    private String flowLabel(int column, List<String> labels) {
        int best = Collections.max(Lists.map(labels, label -> merit(meaning(column, label))));
        List<String> flows = Lists.only(labels, label -> merit(meaning(column, label)) == best);
        boolean other = best < 0 && OTHER_QUANTITY.isIn(meaning(column, flows.get(0)));
        if (labels.size() == 1 ? other : flows.size() > 1 || best <= 0) {
            String problem = source.quoted(List.of(column)) + " says what each row measures, and not plainly a flow: ";
            String fix = "Name the rows of flows, as in " + source.where(column, "=" + flows.get(0))
                    + ". If it names plants, give it to --columns.";
            throw source.question(problem + Text.list(Lists.map(labels, TypedText::quote)), fix);
        }
        return flows.get(0);
    }

    /** The first comment on the label, such as "PARAM 2: level" or "M = missing", or else the label itself. */
    private String meaning(int column, String label) {
        List<String> own = Vocabulary.words(label.replaceFirst("[.,]0+$", ""));
        for (String clause : own.isEmpty() ? List.<String>of() : clauses) {
            List<String> words = Vocabulary.words(clause);
            int at = Collections.indexOfSubList(words, own);
            boolean defined = at == 0 && clause.matches("\\W*\\w+( ?[=:,;-]| is ).*|\\d+ \\w+");
            if (defined || (at > 0 && Vocabulary.words(source.title(column)).contains(words.get(at - 1)))) {
                return clause;
            }
        }
        return label;
    }

    private static int merit(String meaning) {
        int against = (Vocabulary.STATISTIC.isIn(meaning) ? 2 : 0) + (OTHER_QUANTITY.isIn(meaning) ? 2 : 0);
        return (FLOW.isIn(meaning) ? 2 : 0) + (Vocabulary.MEAN.isIn(meaning) ? 1 : 0) - against;
    }

    /** A column of flags or other labels. It leaves rows out, and stops where a label changes what its values mean. */
    final class Column {
        final int column;
        private final Predicate<String> kept;
        private final boolean watched;
        private final boolean flags;
        private final Map<String, String> meanings = new HashMap<>();
        private final Set<String> leftOut = new TreeSet<>();
        private final Map<PlantReadings, Map<String, Group>> groups = new LinkedHashMap<>();

        Column(int column) {
            this.column = column;
            String title = source.title(column);
            kept = kept(column);
            watched = !isSettled(column) && !holdsUnits(column) && !PLANT.isIn(title) && !OTHER_QUANTITY.isIn(title);
            flags = Vocabulary.FLAG.isIn(title);
        }

        boolean keeps(Table row) {
            boolean keeps = kept.test(row.text(column));
            if (!keeps && leftOut.size() < SizeLimits.SLOTS) {
                leftOut.add(TypedText.quote(row.text(column)));
            }
            return keeps;
        }

        /** The value as this row's label leaves it: an empty cell that is flagged as dry is 0. */
        double observe(Table row, PlantReadings plant, Span span, double value, GapCodes gaps) {
            if (watched && value >= 0 && !gaps.isDeclared(value)) {
                Map<String, Group> byLabel = groups.computeIfAbsent(plant, unused -> new LinkedHashMap<>());
                Function<String, Group> fresh = text -> new Group(text, new DoubleSummaryStatistics(), new BitSet());
                Group group = byLabel.computeIfAbsent(row.text(column), fresh);
                group.flows.accept(value);
                group.months.set(LocalDate.ofEpochDay(span.start()).getMonthValue());
            }
            boolean empty = flags && Double.isNaN(value);
            return empty && gaps.meansDry(meanings.computeIfAbsent(row.text(column), it -> meaning(column, it)))
                    ? 0
                    : value;
        }

        void finish(Notes notes) {
            String whose = " whose " + source.quoted(List.of(column)) + " is ";
            Notes.name(notes.assumed, "Not read as flows (--where): the rows" + whose + "one of", Text.list(leftOut));
            // A rare label, or that of the least water, is the likeliest to be something else.
            groups.forEach((plant, byLabel) -> byLabel.values().stream()
                    .sorted(Comparator.comparingDouble(
                            group -> group.months.cardinality() < 12 ? 0 : group.flows.getSum()))
                    .forEach(group -> check(plant.describe(), whose, group, byLabel.values())));
        }

        private void check(String plant, String whose, Group group, Collection<Group> all) {
            DoubleSummaryStatistics own = group.flows;
            DoubleSummaryStatistics rest = new DoubleSummaryStatistics();
            Lists.only(all, other -> !other.equals(group)).forEach(other -> rest.combine(other.flows));
            // Ice and drought lower the flow too, but by degrees and for a season.
            boolean allYear = group.months.cardinality() == 12 && own.getMin() > 0;
            boolean below = 3 * own.getMax() < rest.getMin() && rest.getMin() > 0.02 * rest.getAverage();
            below |= allYear && 10 * own.getAverage() < rest.getAverage();
            boolean apart = below || own.getMin() > 3 * rest.getMax();
            String meaning = meaning(column, group.label);
            // A remark such as "missing days estimated" is no verdict.
            boolean verdict = Vocabulary.words(meaning).size() < 3 || !meaning.equals(group.label);
            boolean unusable = (verdict && Vocabulary.UNUSABLE.isIn(meaning))
                    || (source.title(column) + " " + meaning).matches(NOT_TO_USE);
            if (unusable || (apart && rest.getCount() >= ColumnSurvey.FEWEST_ROWS)) {
                String values = Text.count(own.getCount(), "value") + whose + TypedText.quote(group.label);
                String means = ", with a mean of " + Text.number(own.getAverage()) + " beside the others' "
                        + Text.number(rest.getAverage());
                String fix = "To leave them out, add " + source.where(column, "!=" + group.label)
                        + ". If they are flows like the others, add " + source.where(column, "=*") + ".";
                throw source.question(plant + " has " + values + (unusable ? ": not to be used" : means), fix);
            }
        }
    }

    private record Group(String label, DoubleSummaryStatistics flows, BitSet months) {}
}
