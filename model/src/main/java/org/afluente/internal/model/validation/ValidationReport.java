package org.afluente.internal.model.validation;

import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;

/**
 * The verdict on a run. Errors stop a run before it exists, so only warnings appear here.
 *
 * @param clampedLoads forward loads that fell below zero and were raised to it
 */
public record ValidationReport(List<SourceNoise> noise, long clampedLoads, List<Finding> warnings) {
    public record SourceNoise(
            EntityClass entityClass, String source, int scenarios, NoiseStatistics.Summary statistics) {}

    public String status() {
        return warnings.isEmpty() ? "ok" : "warning";
    }
}
