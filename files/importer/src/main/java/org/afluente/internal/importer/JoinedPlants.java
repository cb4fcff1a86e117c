package org.afluente.internal.importer;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.record.GeneralReader.PlantSeries;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.text.TypedText;

/** The plants of all of a record's files, with their numbers. Files that hold one plant each give a part of its flows. */
final class JoinedPlants {
    /** A number alone, or a name with its number in brackets, as ONS publishes them. */
    private static final Pattern NUMBERED =
            Pattern.compile("(\\d{1,9})(?:[.,]0+)?|(.*?)\\s*\\((\\d{1,9})(?:[.,]0+)?\\)");

    private final Map<String, List<Part>> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private record Part(String file, PlantSeries series) {}

    void add(String file, String label, PlantSeries series) {
        parts.merge(TypedText.clean(label), List.of(new Part(file, series)), Lists::concat);
        SizeLimits.require(file, "plants", parts.size(), SizeLimits.SLOTS);
    }

    List<PlantFlows> resampled(StudyCycle cycle, Notes notes) {
        RecordResampler resampler = new RecordResampler(cycle, notes);
        List<String> labels = new ArrayList<>(parts.keySet());
        labels.sort(Comparator.comparing(TypedText::key).thenComparing(Comparator.naturalOrder()));
        List<Matcher> pieces = Lists.only(Lists.map(labels, NUMBERED::matcher), Matcher::matches);
        boolean numbered = Set.copyOf(Lists.map(pieces, JoinedPlants::number)).size() == labels.size();
        if (!numbered && labels.size() > 1) {
            notes.assumed.add("The record does not number its plants, so they are numbered in alphabetical order.");
        }
        List<PlantFlows> plants = new ArrayList<>();
        for (int at = 0; at < labels.size(); at++) {
            int id = numbered ? number(pieces.get(at)) : at + 1;
            String name = numbered ? Objects.requireNonNullElse(pieces.get(at).group(2), "") : labels.get(at);
            List<Part> own = Objects.requireNonNull(parts.get(labels.get(at)));
            String files = String.join(", ", new LinkedHashSet<>(Lists.map(own, Part::file)));
            List<FlowSeries> series = Lists.map(own, part -> RecordResampler.inM3s(id, part.series));
            plants.add(resampler.of(files, name, own.size() == 1 ? series.get(0) : joined(files, id, name, series)));
        }
        plants.sort(Comparator.comparingInt(PlantFlows::id));
        return plants;
    }

    private static FlowSeries joined(String files, int id, String name, List<FlowSeries> series) {
        // Days in one file and months in another can be joined only once each value has its end.
        List<Integer> kinds = Lists.map(Lists.only(series, part -> part.startDays().length > 1), RecordResampler::kind);
        boolean alike = Set.copyOf(kinds).size() <= 1 && !Lists.any(series, part -> part.endDays() != null);
        FlowRows rows = new FlowRows();
        for (FlowSeries part : alike ? series : Lists.map(series, RecordResampler::withEnds)) {
            int[] ends = part.endDays();
            for (int row = 0; row < part.startDays().length; row++) {
                // One file's gap yields to another's value.
                if (!Double.isNaN(part.valuesM3s()[row])) {
                    rows.add(part.startDays()[row], ends == null ? FlowRows.NO_END : ends[row], part.valuesM3s()[row]);
                }
            }
        }
        String problem = PlantFlows.label(id, name) + " has two different values for ";
        String fix = "If the files hold different plants, give each its own name. Otherwise remove the overlap.";
        FlowRows.Conflict overlap = (one, day) -> new InputException(files, problem + LocalDate.ofEpochDay(day), fix);
        return rows.isEmpty() ? series.get(0) : rows.series(id, overlap);
    }

    private static int number(Matcher label) {
        return Integer.parseInt(label.group(1) != null ? label.group(1) : label.group(3));
    }
}
