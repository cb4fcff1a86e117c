package org.afluente.internal.schemas.mapping;

import java.util.List;
import org.afluente.avro.NoiseSummary;
import org.afluente.avro.ValidationKey;
import org.afluente.avro.ValidationValue;
import org.afluente.avro.Warning;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.jspecify.annotations.Nullable;

/** The records of the validation topic. */
public final class Validations {
    public static final String STUDY = "study";
    public static final String TRAJECTORY = "trajectory";

    private Validations() {}

    public static ValidationKey studyKey(String run, int index) {
        return new ValidationKey(run, STUDY, index, "", "", 0);
    }

    public static ValidationKey trajectoryKey(String run, String entityClass, String source, int scenarioId) {
        return new ValidationKey(run, TRAJECTORY, 0, entityClass, source, scenarioId);
    }

    public static ValidationValue toAvro(NoiseStatistics.@Nullable Summary noise, List<Finding> warnings) {
        return new ValidationValue(
                noise == null
                        ? null
                        : new NoiseSummary(
                                noise.count(),
                                noise.mean(),
                                noise.std(),
                                noise.min(),
                                noise.max(),
                                noise.extremeCount()),
                warnings.stream()
                        .map(finding -> new Warning(finding.code(), finding.message(), finding.hydroId()))
                        .toList());
    }

    public static List<Finding> findings(ValidationValue value) {
        return value.getWarnings().stream()
                .map(warning -> new Finding(warning.getCode(), warning.getMessage(), warning.getHydroId()))
                .toList();
    }
}
