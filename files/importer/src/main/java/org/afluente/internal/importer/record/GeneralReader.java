package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.table.Table;

/** Reads a table with a row per plant and date, a column per plant, or a column per month, week, day or year. */
public final class GeneralReader {
    private final RecordTable source;
    private final RecordFile file;
    private final Readings readings;
    private final List<ColumnTitle> titles;
    private final RecordDates dates;
    private final PlantColumns plants;
    private final List<PeriodColumn> flows;
    private final StatedUnits units;
    private final int unitColumn;
    /** The columns of {@link #flows}. */
    private final Set<Integer> used = new LinkedHashSet<>();

    private final Set<String> repeatedTitles = new HashSet<>();

    private GeneralReader(RecordTable source, KnownColumns known, RecordFile file) {
        this.source = source;
        this.file = file;
        readings = new Readings(source, file);
        source.remarks().forEach(file::found);
        List<String> header = source.header();
        titles = header.stream().map(ColumnTitle::of).toList();
        dates = new RecordDates(source, known.date(), file);
        List<PeriodColumn> periods = dates.periods();
        ColumnSurvey survey =
                new ColumnSurvey(source.table(), dates, periods.isEmpty() ? PeriodColumn.plain(0) : periods.get(0));
        List<Integer> named = FlowColumns.named(source, file);
        plants = known.equals(KnownColumns.NONE)
                ? PlantColumns.find(source, dates, survey, named)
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
            if (known.flows().size() > 1) {
                throw FlowColumns.ask(source, known.flows(), FlowColumns.SEVERAL_VERSIONS);
            }
            chosen = known.flows().isEmpty()
                    ? new FlowColumns(source, survey, titles).choose(free, plants.exist())
                    : known.flows();
        }
        flows = periods.isEmpty() ? chosen.stream().map(PeriodColumn::plain).toList() : periods;
        flows.forEach(flow -> used.add(flow.column()));
        Set<String> seen = new HashSet<>();
        chosen.stream().map(header::get).filter(title -> !seen.add(title)).forEach(repeatedTitles::add);
        unitColumn = Vocabulary.UNIT.column(header);
        List<String> comments = new ArrayList<>(source.comments());
        // The corner of a table of years often carries its unit.
        if (!periods.isEmpty()) {
            dating.stream().sorted().map(header::get).forEach(comments::add);
        }
        units = new StatedUnits(source, file, comments);
        describe(free, survey);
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
        List<Map<String, PlantReadings>> byFlow = new ArrayList<>();
        flows.forEach(flow -> byFlow.add(new HashMap<>()));
        while (readings.nextRow()) {
            String plant = plants.exist() ? plants.plant(row) : "";
            String unit = unitColumn == Table.ABSENT ? "" : row.text(unitColumn);
            String key = unit.isEmpty() ? plant : plant + "\n" + unit;
            for (int at = 0; at < flows.size(); at++) {
                PeriodColumn flow = flows.get(at);
                Span span = dates.span(row, flow);
                if (span != null) {
                    double value = readings.value(flow.column());
                    if (unit.isEmpty() && unitColumn != Table.ABSENT && Double.isNaN(value)) {
                        continue;
                    }
                    readings.add(
                            byFlow.get(at).computeIfAbsent(key, unused -> plant(plant, unit, flow.column())),
                            span,
                            value);
                }
            }
        }
        if (plants.filledDown()) {
            file.found("A plant's name stands for the rows below it that have none.");
        }
        return readings.finish(this::tellingColumn);
    }

    private PlantReadings plant(String ofRow, String unitOfRow, int column) {
        ColumnTitle title = titles.get(column);
        FlowUnit own = title.unit() != null ? title.unit() : source.units().get(column);
        FlowUnit unit = units.settle(UnitText.stated(unitOfRow).orElse(own));
        if (!dates.periods().isEmpty() || (plants.exist() && flows.size() == 1)) {
            return readings.plant(ofRow, !plants.exist(), unit);
        }
        String text = source.header().get(column);
        String name = unit.sameAs(FlowUnit.M3S) ? text : ColumnTitle.withoutUnit(text);
        if (flows.size() > 1) {
            boolean unique = !repeatedTitles.contains(text);
            return readings.plant(
                    (ofRow + " " + (unique && !name.isEmpty() ? name : name + " " + RecordTable.position(column)))
                            .strip(),
                    false,
                    unit);
        }
        boolean nameless = !source.headed() || ColumnTitle.isPlainFlow(name);
        return readings.plant(nameless ? "" : name, nameless || title.station().isEmpty() || name.equals("x"), unit);
    }

    /** The flag that tells two clashing rows apart, by the first other column in which they differ. */
    private String tellingColumn(List<String> one, List<String> other) {
        Set<Integer> dating = dates.columns();

        for (int column = 0; column < one.size() && !plants.exist(); column++) {
            if (!dating.contains(column)
                    && !used.contains(column)
                    && !one.get(column).equals(other.get(column))) {
                List<Integer> columns = new ArrayList<>(List.of(column));
                columns.addAll(dates.periods().isEmpty() ? used : Set.of());
                return "If " + FlowColumns.quoted(source, List.of(column)) + " tells the plants apart, add "
                        + FlowColumns.flag(source, columns) + ".";
            }
        }
        return plants.exist() ? "" : "If a column tells the plants apart, name it \"plant\".";
    }

    private void describe(List<Integer> free, ColumnSurvey survey) {
        List<PeriodColumn> periods = dates.periods();
        if (periods.isEmpty()) {
            file.found(plants.exist() ? "A table with a row per plant and date." : "A table with a column per plant.");
        } else {
            file.found("A table with " + periods.get(0).describeTable() + ".");
        }

        List<Integer> ignored = free.stream()
                .filter(column -> !used.contains(column)
                        && column != unitColumn
                        && (!source.header().get(column).isEmpty() || survey.hasNumbers(column)))
                .toList();
        if (!ignored.isEmpty()) {
            file.assumed("These columns are not a plant's flows" + (periods.isEmpty() ? " (--columns): " : ": ")
                    + FlowColumns.quoted(source, ignored) + ".");
        }
        List<Integer> constant = free.stream()
                .filter(column -> periods.isEmpty()
                        && used.contains(column)
                        && !survey.varies(column)
                        && survey.hasNumbers(column))
                .toList();
        if (!constant.isEmpty() && used.size() > 1) {
            file.assumed("These columns are plants, though each holds one value throughout (--columns): "
                    + FlowColumns.quoted(source, constant) + ".");
        }
    }
}
