package org.afluente.internal.importer;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.record.PlantSeries;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.text.TypedText;

/** The plants of all of a record's files, with their numbers. Files that hold one plant each give a part of its flows. */
final class JoinedPlants {
    /** A number alone, or a name with its number in brackets, as ONS publishes them. */
    private static final Pattern NUMBERED =
            Pattern.compile("(\\d{1,9})(?:[.,]0+)?|(.*?)\\s*\\((\\d{1,9})(?:[.,]0+)?\\)");

    private record FileSeries(String file, PlantSeries series) {}

    private final Notes notes;
    private final RecordResampler resampler;
    private final Map<String, List<FileSeries>> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    JoinedPlants(StudyCycle cycle, Notes notes) {
        resampler = new RecordResampler(cycle);
        this.notes = notes;
    }

    void add(String file, String label, PlantSeries series) {
        parts.computeIfAbsent(TypedText.clean(label), unused -> new ArrayList<>())
                .add(new FileSeries(file, series));
        SizeLimits.require(file, "plants", parts.size(), SizeLimits.SLOTS);
    }

    List<PlantFlows> resampled() {
        List<String> labels = parts.keySet().stream()
                .sorted(Comparator.comparing(TypedText::key).thenComparing(Comparator.naturalOrder()))
                .toList();
        List<Matcher> pieces = labels.stream().map(NUMBERED::matcher).toList();
        boolean numbered = pieces.stream().allMatch(Matcher::matches)
                && pieces.stream().map(JoinedPlants::number).distinct().count() == pieces.size();
        if (!numbered && labels.size() > 1) {
            notes.assumed.add(
                    "The plants are numbered from 1 in alphabetical order, since the record does not give each its own number.");
        }
        List<PlantFlows> plants = new ArrayList<>();
        for (String label : labels) {
            Matcher piece = pieces.get(plants.size());
            int id = numbered ? number(piece) : plants.size() + 1;
            String name = numbered ? Objects.requireNonNullElse(piece.group(2), "") : label;
            List<FileSeries> ofPlant = Objects.requireNonNull(parts.get(label));
            String files = ofPlant.stream().map(FileSeries::file).distinct().collect(Collectors.joining(", "));
            plants.add(resampler.of(files, name, joined(files, id, name, ofPlant)));
        }
        resampler.report(notes);
        plants.sort(Comparator.comparingInt(PlantFlows::id));
        return plants;
    }

    private static FlowSeries joined(String files, int id, String name, List<FileSeries> ofPlant) {
        List<FlowSeries> series = ofPlant.stream()
                .map(part -> RecordResampler.inM3s(id, part.series.values(), part.series.unit()))
                .toList();
        if (series.size() == 1) {
            return series.get(0);
        }
        // Days in one file and months in another can be joined only once each value has its end.
        boolean alike = series.stream().allMatch(part -> part.endDays() == null)
                && series.stream()
                                .filter(part -> part.startDays().length > 1)
                                .map(RecordResampler::kind)
                                .distinct()
                                .count()
                        <= 1;
        FlowRows rows = new FlowRows();
        for (FlowSeries part : series) {
            FlowSeries spans = alike ? part : RecordResampler.withEnds(part);
            int[] ends = spans.endDays();
            for (int row = 0; row < spans.startDays().length; row++) {
                // One file's gap yields to another's value.
                if (!Double.isNaN(spans.valuesM3s()[row])) {
                    rows.add(
                            spans.startDays()[row], ends == null ? FlowRows.NO_END : ends[row], spans.valuesM3s()[row]);
                }
            }
        }
        return rows.isEmpty()
                ? series.get(0)
                : rows.series(
                        id,
                        (earlier, later) -> new InputException(
                                files,
                                PlantFlows.label(id, name) + " has two different values for "
                                        + LocalDate.ofEpochDay(later),
                                "If the files hold different plants, give each its own name or number. Otherwise remove the"
                                        + " overlap from one of them."));
    }

    private static int number(Matcher label) {
        return Integer.parseInt(label.group(1) != null ? label.group(1) : label.group(3));
    }
}
