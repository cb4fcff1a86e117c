package org.afluente.internal.casefile.init;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.casefile.table.Table;
import org.afluente.internal.casefile.table.Tables;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;

/** Reads a record from a long or wide table. */
final class TableRecord {
    /** A number alone, or a name with its number in brackets, as ONS publishes them. */
    private static final Pattern NUMBERED =
            Pattern.compile("(\\d{1,9})(?:[.,]0+)?|(.*?)\\s*\\((\\d{1,9})(?:[.,]0+)?\\)");

    private final Table table;
    private final RecordLayout layout;
    private final Notes notes;
    private final Map<String, String> labels = new HashMap<>();
    private final Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private TableRecord(Table table, Notes notes) {
        this.table = table;
        this.notes = notes;
        layout = new RecordLayout(table, notes);
    }

    static List<PlantFlows> read(Path path, StudyCycle cycle, Notes notes) {
        try (Table table = Tables.open(path, path.toString(), RecordLayout::isHeader)) {
            try (Table first = table.reopen()) {
                if (!first.next()) {
                    throw new InputException(table.name(), "the table has no rows", "Save or export the record again.");
                }
            }
            return new TableRecord(table, notes).plants(cycle);
        }
    }

    private List<PlantFlows> plants(StudyCycle cycle) {
        SortedMap<String, FlowRows> rows = readRows();
        List<Matcher> parts = rows.keySet().stream().map(NUMBERED::matcher).toList();
        boolean numbered = parts.stream().allMatch(Matcher::matches)
                && parts.stream().map(TableRecord::number).distinct().count() == parts.size();
        if (!numbered && rows.size() > 1) {
            notes.assumed.add(
                    "The plants are numbered from 1 in alphabetical order, since the record does not give each its own number.");
        }
        RecordResampler resampler = new RecordResampler(table.name(), cycle);
        List<PlantFlows> plants = new ArrayList<>();
        rows.forEach((label, ofPlant) -> {
            Matcher part = parts.get(plants.size());
            int id = numbered ? number(part) : plants.size() + 1;
            String name = numbered ? Objects.requireNonNullElse(part.group(2), "") : label;
            plants.add(resampler.of(name, ofPlant.series(id, (earlier, later) -> conflict(label, earlier, later))));
        });
        resampler.report(notes);
        plants.sort(Comparator.comparingInt(PlantFlows::id));
        return plants;
    }

    private SortedMap<String, FlowRows> readRows() {
        Map<String, FlowRows> rows = new HashMap<>();
        long count = 0;
        long gapCodes = 0;
        while (table.next()) {
            for (RecordLayout.FlowColumn flow : layout.flows()) {
                FlowRows.requireRoom(table.name(), count++);
                int start = layout.startDay(table, flow);
                int end = layout.endDay(table, start);
                double value = table.numberOrNaN(flow.column());
                gapCodes += FlowRows.isGapCode(value) ? 1 : 0;
                rows.computeIfAbsent(label(table, flow), unused -> new FlowRows())
                        .add(start, end, FlowRows.isGapCode(value) ? Double.NaN : value);
            }
            SizeLimits.require(table.name(), "plants", rows.size(), SizeLimits.SLOTS);
        }
        if (gapCodes > 0) {
            notes.assumed.add("A code such as -9999 marks a gap, in " + Text.count(gapCodes, "cell") + ".");
        }
        SortedMap<String, FlowRows> sorted =
                new TreeMap<>(Comparator.comparing(TypedText::key).thenComparing(Comparator.naturalOrder()));
        sorted.putAll(rows);
        return sorted;
    }

    /** Spellings that differ only in case are one plant, under the first. */
    private String label(Table row, RecordLayout.FlowColumn flow) {
        return labels.computeIfAbsent(
                layout.plant(row, flow), typed -> spellings.computeIfAbsent(TypedText.clean(typed), first -> first));
    }

    private InputException conflict(String label, int earlier, int later) {
        return FlowRows.locate(
                table,
                row -> layout.flows().stream()
                        .filter(flow -> label(row, flow).equals(label))
                        .filter(flow -> layout.startDay(row, flow) == earlier || layout.startDay(row, flow) == later)
                        .map(flow -> List.of(
                                layout.startDay(row, flow),
                                layout.endDay(row, layout.startDay(row, flow)),
                                row.numberOrNaN(flow.column())))
                        .findFirst()
                        .orElse(null),
                (label.isEmpty() ? "the record" : "plant " + label) + " has two different values for "
                        + LocalDate.ofEpochDay(later)
                        + (layout.isColumnPerPlant()
                                ? " (if a column tells the plants apart, name it \"plant\")"
                                : ""));
    }

    private static int number(Matcher label) {
        return Integer.parseInt(label.group(1) != null ? label.group(1) : label.group(3));
    }
}
