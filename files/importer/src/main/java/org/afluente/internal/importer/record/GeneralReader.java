package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.output.Column;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Reads a table with a row per plant and date, a column per plant, or a column per month, week, day or year. */
public final class GeneralReader {
    private static final String EXTREMES = "(?iu).*\\b(m[aá]x|m[ií]n)(im(um|[ao]s?))?\\b.*";
    /** "Area: 210 km2" describes the station, and not the table. */
    private static final String FIGURE = ".*\\b(?!(19|20)\\d\\d\\b)\\d.*";

    private final RecordTable source;
    private final RecordFile file;
    private final Readings readings;

    private final RecordDates dates;
    private final ColumnSurvey survey;
    private final PlantColumns plants;
    private final List<RowLabels.Column> labels;
    private final StatedUnits units;
    private final List<Flow> flows = new ArrayList<>();
    private final List<Integer> chosen; // The columns of flows, unless those are periods.
    private final List<Integer> others; // The columns that hold neither dates, plants nor flows.

    /**
     * One plant's values from one file: sorted, at most one a day, with NaN in the gaps, and still in {@code unit}.
     *
     * @param label a number, a name, "name (number)", or empty
     * @param unnamed whether the label says what was measured and not where, as "flow" does
     */
    public record PlantSeries(String label, boolean unnamed, FlowUnit unit, FlowSeries values) {}

    /** A column of flows, with the columns that speak of its values, and its plants by their rows' name and unit. */
    private record Flow(
            PeriodColumn period, int units, List<RowLabels.Column> labels, Map<String, PlantReadings> plants) {}

    private GeneralReader(RecordTable source, RecordFile file) {
        this.source = source;
        this.file = file;
        dates = new RecordDates(source, file);
        survey = new ColumnSurvey(source, dates);
        RowLabels kinds = new RowLabels(source, survey, file);
        List<String> wanted = file.columnsChosen ? List.of() : file.hints.columns();
        List<Integer> named = Lists.only(Lists.map(wanted, it -> file.find(source, "--columns", it)), at -> at >= 0);
        Predicate<Integer> ofKinds = at -> kinds.holdsQuantities(at) || kinds.holdsUnits(at);
        plants = PlantColumns.find(source, dates, survey, named, ofKinds);
        readings = new Readings(source, plants, file);
        List<Integer> free = source.columns(at -> !dates.columns.contains(at) && !plants.contains(at));
        chosen = choose(List.copyOf(new LinkedHashSet<>(named)), free);
        List<PeriodColumn> columns = Lists.concat(dates.periods, Lists.map(chosen, PeriodColumn::plain));
        FlowRows.requireRoomFor(source.table().name(), file.multiple * source.sample().total * columns.size());
        Set<Integer> used = Set.copyOf(Lists.map(columns, PeriodColumn::column));
        others = Lists.only(free, at -> !used.contains(at));
        Predicate<Integer> labelling = at -> kinds.isSettled(at) || (others.contains(at) && survey.sortsRows(at));
        labels = Lists.map(source.columns(labelling), at -> kinds.new Column(at));
        List<Integer> ofUnits = Lists.only(others, kinds::holdsUnits);
        var values = Lists.only(free, at -> used.contains(at) || (survey.hasNumbers(at) && !survey.sortsRows(at)));
        Set<String> names = Set.copyOf(Lists.only(Lists.map(values, this::station), station -> !station.isEmpty()));
        for (PeriodColumn flow : columns) {
            // A flag or a unit with another column's name speaks of that one. Of several units, a value's follows it.
            Predicate<Integer> own = at -> station(flow.column()).equals(station(at)) || !names.contains(station(at));
            List<Integer> possible = Lists.prefer(Lists.only(ofUnits, own), at -> at > flow.column());
            int unit = possible.isEmpty() ? Table.ABSENT : possible.get(0);
            Predicate<Integer> speaks = at -> ofUnits.contains(at) ? at == unit : own.test(at);
            flows.add(new Flow(flow, unit, Lists.only(labels, label -> speaks.test(label.column)), new HashMap<>()));
        }
        // The corner of a table of years often carries its unit.
        List<String> corner = dates.periods.isEmpty() ? List.of() : Lists.map(dates.columns, source::title);
        units = new StatedUnits(source, file, Lists.concat(file.comments(source), corner));
        describe(Lists.only(others, at -> !ofUnits.contains(at)));
        checkQuantity();
    }

    public static List<PlantSeries> read(RecordTable source, RecordFile file) {
        try (Table row = source.table()) {
            if (source.sample().total == 0) {
                throw source.question("the table has no rows with a date", "Save or export the record again.");
            }
            return new GeneralReader(source, file).read(row);
        }
    }

    private List<Integer> choose(List<Integer> named, List<Integer> free) {
        List<Integer> given = Lists.only(named, free::contains);
        boolean namesDates = Lists.any(named, dates.columns::contains);
        if (!dates.periods.isEmpty() && (namesDates || !given.isEmpty())) {
            throw source.question("its columns are periods, and not plants", "Use --plants, and not --columns.");
        } else if (namesDates) {
            throw source.question("--columns names a column of its dates", "Name only the columns of flows.");
        }
        FlowColumns choice = new FlowColumns(source, survey, new ColumnNumbers(survey, new HashMap<>()), file.notes);
        return dates.periods.isEmpty() && given.isEmpty() ? choice.choose(free, plants.exist()) : given;
    }

    private List<PlantSeries> read(Table row) {
        for (int count = 1; row.next(); count++) {
            String plant = plants.exist() ? plants.plant(row) : "";
            for (Flow flow : flows) {
                read(row, count, plant, flow);
            }
        }
        if (plants.omitted) {
            file.notes.found.add("A plant's name stands for the rows below it that have none.");
        }
        labels.forEach(label -> label.finish(file.notes));
        if (!file.hints.where().isEmpty() && flows.stream().allMatch(flow -> flow.plants.isEmpty())) {
            throw source.question("no row meets the conditions of --where", "Give the texts as its cells have them.");
        }
        return readings.finish(Lists.concat(Lists.map(labels, label -> label.column), others), chosen, file.notes);
    }

    private void read(Table row, int count, String name, Flow flow) {
        for (RowLabels.Column label : flow.labels) {
            if (!label.keeps(row)) {
                return;
            }
        }
        Span span = dates.span(row, flow.period);
        double value = span == null ? Double.NaN : readings.gaps().value(row, flow.period.column());
        String unit = flow.units == Table.ABSENT ? "" : row.text(flow.units);
        if (span != null && (!unit.isEmpty() || flow.units == Table.ABSENT || !Double.isNaN(value))) {
            String key = unit.isEmpty() ? name : name + "\n" + unit;
            PlantReadings plant = flow.plants.computeIfAbsent(key, unused -> plant(name, unit, flow));
            for (RowLabels.Column label : flow.labels) {
                value = label.observe(row, plant, span, value, readings.gaps());
            }
            plant.add(span, value, count);
        }
    }

    private PlantReadings plant(String ofRow, String unitOfRow, Flow flow) {
        int column = flow.period.column();
        // Under another title, AF may be Africa.
        boolean sure = unitOfRow.length() != 2 || Vocabulary.UNIT.isIn(source.title(flow.units));
        Optional<FlowUnit> ofCell = UnitText.stated(unitOfRow).map(it -> sure ? it : it.unusual());
        Optional<FlowUnit> ofName = UnitText.exact(ofRow.replaceFirst(".*(?=[(\\[])|.*", ""));
        FlowUnit ofTitle = source.titles().get(column).unit();
        FlowUnit unit = units.settle(ofCell.orElse(ofName.orElse(ofTitle)));
        if (chosen.isEmpty() || (plants.exist() && chosen.size() == 1)) {
            return readings.plant(ofRow, !plants.exist(), unit);
        }
        String text = source.title(column);
        String name = unit.sameAs(FlowUnit.M3S) ? text : ColumnTitle.withoutUnit(text);
        if (chosen.size() > 1) {
            boolean twice = name.isEmpty() || Lists.any(chosen, at -> at != column && text.equals(source.title(at)));
            return readings.plant(ofRow + " " + name + (twice ? " " + RecordTable.position(column) : ""), false, unit);
        }
        boolean nameless = !source.headed() || ColumnTitle.isPlainFlow(name);
        return readings.plant(nameless ? "" : name, nameless || station(column).isEmpty() || name.equals("x"), unit);
    }

    private String station(int column) {
        return source.titles().get(column).station();
    }

    private void describe(List<Integer> unread) {
        List<Integer> ignored = Lists.only(unread, at -> !source.title(at).isEmpty() || survey.hasNumbers(at));
        String plain = plants.exist() ? "a row per plant and date" : "a column per plant";
        String shape = chosen.isEmpty() ? dates.periods.get(0).describeTable() : plain;
        file.notes.found.add("A table with " + shape + ".");
        String heading = "These columns are not a plant's flows" + (chosen.isEmpty() ? "" : " (--columns)");
        Notes.name(file.notes.assumed, heading, source.quoted(ignored));
    }

    /** Warns where the file says that its numbers are levels, storages or extremes. */
    private void checkQuantity() {
        List<String> title = chosen.size() == 1 ? Lists.map(chosen, source::title) : List.of();
        List<String> said = Lists.concat(file.comments(source), title);
        Predicate<String> flow = it -> it.contains("/s") || Vocabulary.FLOW.isIn(it.replaceAll("(?i)value", ""));
        boolean ofFlows = Lists.any(said, flow) || Lists.any(source.header(), flow);
        Predicate<String> odd = it -> (!ofFlows && Vocabulary.OTHER_QUANTITY.isIn(it)) || it.matches(EXTREMES);
        String other = Lists.firstOr(said, odd.and(it -> !it.matches(FIGURE) && !Vocabulary.MEAN.isIn(it)), "");
        if (!other.isEmpty()) {
            file.notes.warn("unlike-flows", "It says " + TypedText.quote(other) + ", yet is read as mean flows.");
        }
    }
}
