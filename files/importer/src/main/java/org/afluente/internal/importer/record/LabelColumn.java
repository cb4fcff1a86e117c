package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** A column of flags or other labels. It leaves rows out, and stops where a label changes what its values mean. */
final class LabelColumn {

    private record Group(String label, DoubleSummaryStatistics flows, BitSet months) {
        Group(String label) {
            this(label, new DoubleSummaryStatistics(), new BitSet());
        }
    }

    final int column;
    private final RecordTable source;
    private final RowKinds kinds;
    private final Predicate<String> kept;
    private final boolean watched;
    private final boolean flags;
    private final Set<String> leftOut = new TreeSet<>();
    private final Map<PlantReadings, Map<String, Group>> groups = new LinkedHashMap<>();

    LabelColumn(RecordTable source, RowKinds kinds, int column) {
        this.source = source;
        this.kinds = kinds;
        this.column = column;
        kept = kinds.kept(column);
        watched = !kinds.isSettled(column) && !kinds.holdsUnits(column);
        flags = Vocabulary.FLAG.isIn(source.title(column));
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
            Group group = byLabel.computeIfAbsent(row.text(column), Group::new);
            group.flows.accept(value);
            group.months.set(LocalDate.ofEpochDay(span.start()).getMonthValue());
        }
        return flags && Double.isNaN(value) && gaps.meansDry(row.text(column)) ? 0 : value;
    }

    void finish(Notes notes) {
        String whose = " whose " + source.quoted(List.of(column)) + " is ";
        if (!leftOut.isEmpty()) {
            notes.assumed.add("Not read as flows (--where): the rows" + whose + Notes.some(List.copyOf(leftOut)) + ".");
        }
        // A rare label, or that of the least water, is the likeliest to be something else.
        groups.forEach((plant, byLabel) -> byLabel.values().stream()
                .sorted(Comparator.comparingDouble(group -> group.months.cardinality() < 12 ? 0 : group.flows.getSum()))
                .forEach(group -> check(plant.describe(), whose, group, byLabel.values())));
    }

    private void check(String plant, String whose, Group group, Collection<Group> all) {
        DoubleSummaryStatistics own = group.flows;
        DoubleSummaryStatistics rest = new DoubleSummaryStatistics();
        Lists.only(all, other -> !other.equals(group)).forEach(other -> rest.combine(other.flows));
        // Ice and drought lower the flow too, but by degrees and for a season.
        boolean allYear = group.months.cardinality() == 12 && own.getMin() > 0;
        boolean below = 3 * own.getMax() < rest.getMin() && rest.getMin() > 0.02 * rest.getAverage();
        boolean apart =
                below || own.getMin() > 3 * rest.getMax() || (allYear && 10 * own.getAverage() < rest.getAverage());
        String meaning = kinds.meaning(column, group.label);
        boolean unusable =
                Vocabulary.UNUSABLE.isIn(meaning) || meaning.matches("(?i).*not (to be )?(use|recommended).*");
        if (unusable || (apart && rest.getCount() >= ColumnSurvey.FEWEST_ROWS)) {
            String values =
                    plant + " has " + Text.count(own.getCount(), "value") + whose + TypedText.quote(group.label);
            String means = ", with a mean of " + Text.number(own.getAverage()) + " beside the others' "
                    + Text.number(rest.getAverage());
            String fix = "To leave them out, add " + source.where(column, "!=" + group.label)
                    + ". If they are flows like the others, add " + source.where(column, "=*") + ".";
            throw source.question(values + (unusable ? ", which marks them as not to be used" : means), fix);
        }
    }
}
