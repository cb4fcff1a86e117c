package org.afluente.internal.importer.agency;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.table.TextRows.Rewriter;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.NumberText;

/**
 * The export of Brazil's water agency, ANA: a row per station, month and consistency level, with the month's mean and
 * a column per day.
 */
final class HidroWeb implements Rewriter {
    private final Line header;
    private final int station;
    private final int level;
    private final int date;
    private final int dailyMeans;
    private final int mean;
    private final int[] days;
    private final boolean byDay;

    /** By station and month. */
    private final Map<String, Integer> bestRanks = new HashMap<>();

    private HidroWeb(Line header, boolean byDay) {
        this.header = header;
        this.byDay = byDay;
        List<String> keys = header.keys();
        station = keys.indexOf("estacaocodigo");
        level = keys.indexOf("nivelconsistencia");
        date = keys.indexOf("data");
        dailyMeans = keys.indexOf("mediadiaria");
        mean = keys.indexOf("media");
        days = IntStream.rangeClosed(1, 31)
                .map(day -> keys.indexOf((day < 10 ? "vazao0" : "vazao") + day))
                .toArray();
    }

    static Optional<TextRows> recognise(FirstLines first, RecordFile file) {
        Line header = first.find(line -> line.keys().containsAll(List.of("estacaocodigo", "nivelconsistencia", "data")))
                .orElse(null);
        if (header == null) {
            return Optional.empty();
        }
        boolean levels = header.keys().contains("cota01");
        if (levels || header.keys().contains("chuva01")) {
            throw new InputException(
                    first.source().name(),
                    "is HidroWeb's file of " + (levels ? "water levels" : "rainfall") + ", and holds no flows",
                    "Give the station's file of flows, whose name has \"vazoes\".");
        }
        HidroWeb format = new HidroWeb(header, file.forWeeklyStudy);
        if ((format.mean < 0 && format.days[0] < 0)
                || !file.hints.columns().stream().allMatch("Media"::equalsIgnoreCase)) {
            return Optional.empty();
        }
        file.foundColumns.addAll(file.wantedColumns);
        file.wantedColumns.clear();
        first.source().forEach(line -> {
            if (format.isData(line)) {
                FlowRows.requireRoom(first.source().name(), format.bestRanks.size());
                format.bestRanks.merge(format.key(line), format.rank(line), Math::max);
            }
        });
        file.notes.found.add(
                "HidroWeb's format. A month comes from its row of the highest consistency level that has flows: "
                        + (format.byDay
                                ? "its days, or Media where it has none."
                                : "Media, or its days where that is empty."));
        return Optional.of(first.source().rewritten(() -> format));
    }

    @Override
    public List<List<String>> rewrite(Line line) {
        if (line.row() == header.row()) {
            return List.of(List.of("hydro_id", "start_date", "end_date", "value_m3s"));
        }
        if (!isData(line)) {
            // A faulty date is passed on, to be named.
            boolean faulty = line.row() > header.row()
                    && Cells.isNumber(line.cell(station))
                    && line.cells().size() > 2;
            return faulty ? List.of(List.of(line.cell(station), line.cell(date), "", line.cell(mean))) : List.of();
        }
        if (rank(line) < bestRanks.getOrDefault(key(line), 0)) {
            return List.of();
        }
        LocalDate month = LocalDate.ofEpochDay(firstDay(line));
        if (!hasDays(line) || (!byDay && !line.cell(mean).isEmpty())) {
            return List.of(row(line, month, month.plusMonths(1), mean));
        }
        return IntStream.range(0, month.lengthOfMonth())
                .mapToObj(day -> row(line, month.plusDays(day), month.plusDays(day + 1L), days[day]))
                .toList();
    }

    private List<String> row(Line line, LocalDate start, LocalDate end, int column) {
        return List.of(station(line), start.toString(), end.toString(), line.cell(column));
    }

    /** A spreadsheet may have written the code as 12.345.000 or 1.2345E7. */
    private String station(Line line) {
        NumberText code = new NumberText();
        return code.scan(line.cell(station)) == NumberText.Mark.NOT_A_NUMBER
                ? line.cell(station)
                : Long.toString(Math.round(code.value(false)));
    }

    private boolean isData(Line line) {
        return line.row() > header.row() && firstDay(line) != DateText.INVALID;
    }

    /** A spreadsheet may have swapped day and month, but the day is always the first. */
    private int firstDay(Line line) {
        return Stream.of(true, false)
                .map(dayFirst -> DateText.parse(line.cell(date), dayFirst))
                .filter(day ->
                        day != DateText.INVALID && LocalDate.ofEpochDay(day).getDayOfMonth() == 1)
                .findFirst()
                .orElse(DateText.INVALID);
    }

    private String key(Line line) {
        return station(line) + " " + firstDay(line);
    }

    /** Flows before none, checked before raw, and daily means before readings at one hour. */
    private int rank(Line line) {
        return (hasDays(line) || !line.cell(mean).isEmpty() ? 4 : 0)
                + (line.cell(level).startsWith("2") ? 2 : 0)
                + (line.cell(dailyMeans).startsWith("0") ? 0 : 1);
    }

    private boolean hasDays(Line line) {
        return IntStream.of(days).anyMatch(column -> !line.cell(column).isEmpty());
    }
}
