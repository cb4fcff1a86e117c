package org.afluente.internal.service.web;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.avro.ClosedStage;
import org.afluente.internal.model.Finding;
import org.afluente.internal.runstore.study.ListedEdition;
import org.jspecify.annotations.Nullable;

/**
 * Each hydro's noise in the closed stages, and what the editions of those stages warned of.
 *
 * @param stages their first days, oldest first
 * @param earlier the warnings before those of the newest edition, newest first
 */
record Surprise(List<String> stages, List<Row> hydros, List<Warned> earlier) {
    private static final int MOST_WARNINGS = 200;

    /** Its lists go by stage. */
    record Row(int id, String name, List<Double> valuesM3s, List<@Nullable Double> noise, List<Boolean> estimated) {}

    record Warned(String startDate, Finding warning) {}

    static Surprise of(RolledStudy study) {
        List<String> stages =
                study.sum().getClosed().stream().map(ClosedStage::getStartDate).toList();
        List<Row> rows = new ArrayList<>();
        study.hydros()
                .forEach((id, outlook) -> rows.add(new Row(
                        id,
                        outlook.getName(),
                        outlook.getClosed().stream()
                                .map(ClosedStage::getValueM3s)
                                .toList(),
                        outlook.getClosed().stream().map(ClosedStage::getNoise).toList(),
                        outlook.getClosed().stream()
                                .map(ClosedStage::getEstimated)
                                .toList())));
        return new Surprise(stages, rows, earlierWarnings(study));
    }

    /** Only a start's last revision counts, since a correction takes a warning back. */
    static List<Warned> earlierWarnings(RolledStudy study) {
        Set<String> open = study.sum().getClosed().stream()
                .map(ClosedStage::getStartDate)
                .collect(Collectors.toCollection(HashSet::new));
        List<Warned> earlier = new ArrayList<>();
        for (int at = study.editions().size() - 1; at >= 0 && !open.isEmpty(); at--) {
            ListedEdition edition = study.editions().get(at);
            String start = edition.key().getStartDate();
            if (open.remove(start)) {
                edition.warnings().forEach(warning -> earlier.add(new Warned(start, warning)));
            }
        }
        return earlier.stream().limit(MOST_WARNINGS).toList();
    }
}
