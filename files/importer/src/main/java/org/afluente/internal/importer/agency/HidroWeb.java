package org.afluente.internal.importer.agency;

import static org.afluente.internal.tables.text.DateText.INVALID;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.DateText;

/**
 * The export of Brazil's water agency, ANA: a row per station, month and consistency level, with the month's mean and
 * a column per day.
 *
 * @param ranks the best of each station and month
 */
record HidroWeb(Line header, List<String> keys, boolean byDay, Map<String, Integer> ranks)
        implements TextRows.Rewriter {
    private static final List<String> TITLES = List.of("hydro_id", "start_date", "end_date", "value_m3s");
    private static final List<String> DAYS = Lists.map(Lists.range(31), at -> (at < 9 ? "vazao0" : "vazao") + (at + 1));

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        List<String> sign = List.of("estacaocodigo", "nivelconsistencia", "data");
        Line header = first.find(line -> line.keys().containsAll(sign));
        List<String> keys = header == null ? List.of() : header.keys();
        if (keys.contains("cota01") || keys.contains("chuva01")) {
            String problem = "is HidroWeb's file of " + (keys.contains("cota01") ? "water levels" : "rainfall");
            throw new InputException(first.source().name(), problem, "Give its file of flows, named with \"vazoes\".");
        }
        boolean flows = keys.contains("media") || keys.contains(DAYS.get(0));
        if (header == null || !flows || !file.hints.columns().stream().allMatch("Media"::equalsIgnoreCase)) {
            return Optional.empty();
        }
        HidroWeb format = new HidroWeb(header, keys, file.forWeeklyStudy, new HashMap<>());
        file.columnsChosen = true;
        file.foundColumns.addAll(file.hints.columns());
        first.source().forEach(line -> {
            FlowRows.requireRoom(first.source().name(), format.ranks.size());
            format.ranks.merge(format.key(line), format.rank(line), Math::max);
        });
        String parts = format.byDay ? "its days, or Media where it has none." : "Media, or its days where it is empty.";
        file.notes.found.add("HidroWeb's format. A month is its most consistent row that has flows: " + parts);
        return Optional.of(first.source().rewritten(() -> format));
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        String mean = cell(line, "media");
        if (line.row() <= header.row()) {
            return line.equals(header) ? List.of(TITLES) : List.of();
        } else if (firstDay(line) == INVALID) {
            // A faulty date is passed on, to be named.
            boolean faulty = Cells.isNumber(station(line)) && line.cells().size() > 2;
            return faulty ? List.of(List.of(station(line), cell(line, "data"), "", mean)) : List.of();
        } else if (rank(line) < ranks.getOrDefault(key(line), 0)) {
            return List.of();
        }
        LocalDate month = LocalDate.ofEpochDay(firstDay(line));
        if (!hasDays(line) || (!byDay && !mean.isEmpty())) {
            return List.of(List.of(station(line), "" + month, "" + month.plusMonths(1), mean));
        }
        Function<LocalDate, String> flow = day -> cell(line, DAYS.get(day.getDayOfMonth() - 1));
        List<LocalDate> days = month.datesUntil(month.plusMonths(1)).toList();
        return Lists.map(days, day -> List.of(station(line), "" + day, "" + day.plusDays(1), flow.apply(day)));
    }

    private String cell(Line line, String key) {
        return line.cell(keys.indexOf(key));
    }

    /** A spreadsheet may have written the code as 12.345.000 or 1.2345E7. */
    private String station(Line line) {
        double code = Cells.number(cell(line, "estacaocodigo"));
        return Double.isNaN(code) ? cell(line, "estacaocodigo") : Long.toString(Math.round(code));
    }

    /** A spreadsheet may have swapped day and month, but the day is always the first. */
    private int firstDay(Line line) {
        List<Integer> days = Lists.map(List.of(true, false), dayFirst -> DateText.parse(cell(line, "data"), dayFirst));
        return Lists.firstOr(
                days, day -> day != INVALID && LocalDate.ofEpochDay(day).getDayOfMonth() == 1, INVALID);
    }

    private String key(Line line) {
        return station(line) + " " + firstDay(line);
    }

    /** Flows before none, checked before raw, and daily means before readings at one hour. */
    private int rank(Line line) {
        return (hasDays(line) || !cell(line, "media").isEmpty() ? 4 : 0)
                + (cell(line, "nivelconsistencia").startsWith("2") ? 2 : 0)
                + (cell(line, "mediadiaria").startsWith("0") ? 0 : 1);
    }

    private boolean hasDays(Line line) {
        return DAYS.stream().anyMatch(day -> !cell(line, day).isEmpty());
    }
}
