package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** A column of flags or other labels beside the flows. It leaves rows out, and stops where a label changes what they mean. */
final class LabelColumn {
    private static final Pattern NOT_TO_USE = Pattern.compile("(?i).*\\bnot (to be )?(use|recommended).*");
    private static final int ALL_MONTHS = 0x1FFE;

    private static final class Group {
        final DoubleSummaryStatistics flows = new DoubleSummaryStatistics();
        int months;
    }

    final int column;
    private final RecordTable source;
    private final RowKinds kinds;
    private final Predicate<String> kept;
    private final boolean watched;
    private final boolean flags;
    private final Set<String> leftOut = new TreeSet<>();
    private final Map<PlantReadings, Map<String, Group>> groups = new LinkedHashMap<>();

    LabelColumn(RecordTable source, RowKinds kinds, int column, boolean holdsLabels) {
        this.source = source;
        this.kinds = kinds;
        this.column = column;
        kept = kinds.kept(column);
        watched = holdsLabels && !kinds.isSettled(column) && !kinds.holdsUnits(column);
        flags = Vocabulary.FLAG.isIn(source.header().get(column));
    }

    boolean keeps(Table row) {
        boolean keeps = kept.test(row.text(column));
        if (!keeps && leftOut.size() < SizeLimits.SLOTS) {
            leftOut.add(row.text(column));
        }
        return keeps;
    }

    /** The value as this row's label leaves it: an empty cell that is flagged as dry is 0. */
    double observe(Table row, PlantReadings plant, Span span, double value, GapCodes gaps) {
        if (watched && value >= 0 && !gaps.isDeclared(value)) {
            Group group = groups.computeIfAbsent(plant, unused -> new LinkedHashMap<>())
                    .computeIfAbsent(row.text(column), unused -> new Group());
            group.flows.accept(value);
            group.months |= group.months == ALL_MONTHS
                    ? 0
                    : 1 << LocalDate.ofEpochDay(span.start()).getMonthValue();
        }
        return flags && Double.isNaN(value) && gaps.meansDry(row.text(column)) ? 0 : value;
    }

    void finish(Notes notes) {
        if (!leftOut.isEmpty()) {
            notes.assumed.add("Not read as flows (--where): the rows whose " + source.quoted(List.of(column)) + " is "
                    + Notes.some(leftOut.stream().map(TypedText::quote).toList()) + ".");
        }
        groups.forEach((plant, byLabel) -> byLabel.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> entry.getValue().flows.getCount()))
                .forEach(entry -> check(plant, entry.getKey(), entry.getValue(), byLabel.values())));
    }

    private void check(PlantReadings plant, String label, Group group, Collection<Group> all) {
        DoubleSummaryStatistics own = group.flows;
        DoubleSummaryStatistics rest = new DoubleSummaryStatistics();
        all.stream().filter(other -> !other.equals(group)).forEach(other -> rest.combine(other.flows));
        String meaning = kinds.meaning(column, label);
        // Ice and drought lower the flow too, but by degrees and for a season.
        boolean apart = own.getMin() > 3 * rest.getMax()
                || (3 * own.getMax() < rest.getMin() && rest.getMin() > 0.02 * rest.getAverage())
                || (group.months == ALL_MONTHS && own.getMin() > 0 && 10 * own.getAverage() < rest.getAverage());
        boolean unusable =
                Vocabulary.UNUSABLE.isIn(meaning) || NOT_TO_USE.matcher(meaning).matches();
        if (unusable || (apart && rest.getCount() >= ColumnSurvey.FEWEST_ROWS)) {
            throw source.question(
                    plant.describe() + " has " + Text.count(own.getCount(), "value") + " whose "
                            + source.quoted(List.of(column)) + " is " + TypedText.quote(label)
                            + (unusable
                                    ? ", which marks them as not to be used"
                                    : ", and their mean is " + Text.number(own.getAverage())
                                            + " where that of the others is " + Text.number(rest.getAverage())),
                    "To leave them out, add " + kinds.flag(column, "!=", label)
                            + ". If they are flows like the others, add " + kinds.flag(column, "=", "*") + ".");
        }
    }
}
