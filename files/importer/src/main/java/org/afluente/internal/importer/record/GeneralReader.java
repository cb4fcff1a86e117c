package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.table.Table;

/** Reads a table with a row per plant and date, a column per plant, or a column per month, week, day or year. */
public final class GeneralReader {
    private final RecordTable source;
    private final RecordFile file;
    private final Readings readings;
    private final List<ColumnTitle> titles;
    private final RecordDates dates;
    private final ColumnSurvey survey;
    private final PlantColumns plants;
    private final List<Flow> flows = new ArrayList<>();
    private final List<LabelColumn> labels;
    private final StatedUnits units;

    /** The columns of {@link #flows}. */
    private final Set<Integer> used;

    /** A column of flows, with the columns that speak of its values, and its plants by their rows' name and unit. */
    private record Flow(
            PeriodColumn period, int unitColumn, List<LabelColumn> labels, Map<String, PlantReadings> plants) {}

    private GeneralReader(RecordTable source, KnownColumns known, RecordFile file) {
        this.source = source;
        this.file = file;
        readings = new Readings(source, file);
        List<String> header = source.header();
        titles = IntStream.range(0, header.size())
                .mapToObj(column ->
                        ColumnTitle.of(header.get(column), source.units().get(column)))
                .toList();
        dates = new RecordDates(source, known.date(), file);
        List<PeriodColumn> periods = dates.periods();
        survey = new ColumnSurvey(
                source.table(), dates, periods.isEmpty() ? PeriodColumn.plain(Table.ABSENT) : periods.get(0));
        RowKinds kinds = new RowKinds(source, survey, file);
        List<Integer> named = named();
        plants = known.equals(KnownColumns.NONE)
                ? PlantColumns.find(
                        source,
                        dates,
                        survey,
                        named,
                        column -> kinds.holdsQuantities(column) || kinds.holdsUnits(column))
                : new PlantColumns(known.id(), known.name());
        Set<Integer> dating = dates.columns();
        List<Integer> free = source.columns(column -> !dating.contains(column) && !plants.contains(column));
        List<Integer> chosen = named.stream().filter(free::contains).toList();
        boolean namesDates = named.stream().anyMatch(dating::contains);
        if (namesDates && periods.isEmpty()) {
            throw source.question("--columns names a column of its dates", "Name only the columns of flows.");
        }
        if (!periods.isEmpty() && (namesDates || !chosen.isEmpty())) {
            throw source.question(
                    "its columns are periods, and not plants", "Leave --columns out, and choose with --plants.");
        }
        if (periods.isEmpty() && chosen.isEmpty()) {
            FlowColumns choice = new FlowColumns(source, survey, titles, file.notes);
            if (known.flows().size() > 1) {
                throw choice.ask(known.flows(), FlowColumns.SEVERAL_VERSIONS);
            }
            chosen = known.flows().isEmpty() ? choice.choose(free, plants.exist()) : known.flows();
        }
        List<PeriodColumn> columns =
                periods.isEmpty() ? chosen.stream().map(PeriodColumn::plain).toList() : periods;
        used = columns.stream().map(PeriodColumn::column).collect(Collectors.toCollection(LinkedHashSet::new));
        FlowRows.requireRoomFor(source.table().name(), file.multiple * survey.rows() * used.size());
        List<Integer> others =
                free.stream().filter(column -> !used.contains(column)).toList();
        labels =
                source
                        .columns(column -> kinds.isSettled(column) || (others.contains(column) && holdsLabels(column)))
                        .stream()
                        .map(column -> new LabelColumn(source, kinds, column, holdsLabels(column)))
                        .toList();
        List<Integer> unitColumns = others.stream().filter(kinds::holdsUnits).toList();
        Set<String> stations = used.stream()
                .map(column -> titles.get(column).station())
                .filter(station -> !station.isEmpty())
                .collect(Collectors.toSet());
        for (PeriodColumn flow : columns) {
            // A unit follows its value, and a flag with a plant's name speaks of that plant alone.
            int unit = unitColumns.stream()
                    .filter(column -> column > flow.column())
                    .findFirst()
                    .orElse(unitColumns.isEmpty() ? Table.ABSENT : unitColumns.get(0));
            Predicate<LabelColumn> ofFlow = label -> unitColumns.contains(label.column)
                    ? label.column == unit
                    : !stations.contains(titles.get(label.column).station())
                            || titles.get(label.column)
                                    .station()
                                    .equals(titles.get(flow.column()).station());
            flows.add(new Flow(flow, unit, labels.stream().filter(ofFlow).toList(), new HashMap<>()));
        }
        List<String> comments = new ArrayList<>(source.comments());
        comments.addAll(file.implied);
        // The corner of a table of years often carries its unit.
        dating.stream()
                .sorted()
                .filter(column -> !periods.isEmpty())
                .map(header::get)
                .forEach(comments::add);
        units = new StatedUnits(source, file, comments);
        describe(others.stream().filter(column -> !unitColumns.contains(column)).toList());
    }

    public static List<PlantSeries> read(RecordTable source, KnownColumns known, RecordFile file) {
        try (source) {
            if (source.sample(1).isEmpty()) {
                throw source.question("the table has no rows with a date", "Save or export the record again.");
            }
            return new GeneralReader(source, known, file).read();
        }
    }

    private List<PlantSeries> read() {
        Table row = source.table();
        while (readings.nextRow()) {
            String plant = plants.exist() ? plants.plant(row) : "";
            for (Flow flow : flows) {
                read(row, plant, flow);
            }
        }
        if (plants.filledDown()) {
            file.notes.found.add("A plant's name stands for the rows below it that have none.");
        }
        labels.forEach(label -> label.finish(file.notes));
        List<PlantSeries> series = readings.finish(plants, this::tellingColumn);
        if (series.isEmpty() && !file.hints.where().isEmpty()) {
            throw source.question("no row meets the conditions of --where", "Give the texts as its cells have them.");
        }
        return series;
    }

    private void read(Table row, String name, Flow flow) {
        for (LabelColumn label : flow.labels) {
            if (!label.keeps(row)) {
                return;
            }
        }
        Span span = dates.span(row, flow.period);
        int column = flow.period.column();
        double value = span == null ? Double.NaN : readings.gaps.value(row, column);
        String unit = flow.unitColumn == Table.ABSENT ? "" : row.text(flow.unitColumn);
        if (span == null || (unit.isEmpty() && flow.unitColumn != Table.ABSENT && Double.isNaN(value))) {
            return;
        }
        PlantReadings plant = flow.plants.computeIfAbsent(
                unit.isEmpty() ? name : name + "\n" + unit, unused -> plant(name, unit, column));
        for (LabelColumn label : flow.labels) {
            value = label.observe(row, plant, span, value, readings.gaps);
        }
        readings.add(plant, span, value);
    }

    /** The columns of {@code --columns}. One that only another file has is skipped. */
    private List<Integer> named() {
        Set<Integer> columns = new LinkedHashSet<>();
        for (String wanted : file.wantedColumns) {
            int column = file.find(source, "--columns", wanted);
            if (column >= 0) {
                columns.add(column);
                file.foundColumns.add(wanted);
            }
        }
        return List.copyOf(columns);
    }

    private boolean holdsLabels(int column) {
        return !survey.labels(column).isEmpty() && !survey.followsCalendar(column);
    }

    private PlantReadings plant(String ofRow, String unitOfRow, int column) {
        ColumnTitle title = titles.get(column);
        FlowUnit unit = units.settle(UnitText.stated(unitOfRow).orElse(title.unit()));
        if (!dates.periods().isEmpty() || (plants.exist() && flows.size() == 1)) {
            return readings.plant(ofRow, !plants.exist(), unit);
        }
        String text = source.header().get(column);
        String name = unit.sameAs(FlowUnit.M3S) ? text : ColumnTitle.withoutUnit(text);
        if (flows.size() > 1) {
            boolean unique = !name.isEmpty()
                    && used.stream()
                            .noneMatch(other -> other != column
                                    && source.header().get(other).equals(text));
            return readings.plant(
                    (ofRow + " " + (unique ? name : name + " " + RecordTable.position(column))).strip(), false, unit);
        }
        boolean nameless = !source.headed() || ColumnTitle.isPlainFlow(name);
        return readings.plant(nameless ? "" : name, nameless || title.station().isEmpty() || name.equals("x"), unit);
    }

    /** The flags that tell two clashing rows apart, by the first other column in which they differ. */
    private String tellingColumn(List<String> one, List<String> other) {
        List<Integer> differing = source.columns(column -> !dates.columns().contains(column)
                && !used.contains(column)
                && !plants.contains(column)
                && !one.get(column).equals(other.get(column)));
        if (differing.isEmpty()) {
            return plants.exist() ? "" : "If a column tells the plants apart, name it \"plant\".";
        }
        int column = differing.stream().filter(this::holdsLabels).findFirst().orElse(differing.get(0));
        List<Integer> columns = Stream.concat(
                        Stream.of(column),
                        used.stream().filter(unused -> dates.periods().isEmpty()))
                .toList();
        return "If " + source.quoted(List.of(column)) + " tells kinds of row apart, keep one, as with "
                + RecordHints.flag("--where", source.address(column) + "=" + one.get(column)) + "."
                + (plants.exist() ? "" : " If it tells the plants apart, add " + source.flag(columns) + ".");
    }

    private void describe(List<Integer> others) {
        List<PeriodColumn> periods = dates.periods();
        String plain = plants.exist() ? "a row per plant and date" : "a column per plant";
        file.notes.found.add(
                "A table with " + (periods.isEmpty() ? plain : periods.get(0).describeTable()) + ".");
        List<Integer> ignored = others.stream()
                .filter(column -> !source.header().get(column).isEmpty() || survey.hasNumbers(column))
                .toList();
        if (!ignored.isEmpty()) {
            file.notes.assumed.add("These columns are not a plant's flows"
                    + (periods.isEmpty() ? " (--columns): " : ": ") + source.quoted(ignored) + ".");
        }
        List<Integer> constant =
                source.columns(column -> used.contains(column) && !survey.varies(column) && survey.hasNumbers(column));
        if (periods.isEmpty() && !constant.isEmpty() && used.size() > 1) {
            file.notes.assumed.add("These columns are plants, though each holds one value throughout (--columns): "
                    + source.quoted(constant) + ".");
        }
    }
}
