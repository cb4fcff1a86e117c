package org.afluente.internal.schemas.mapping;

import java.util.Objects;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.run.Provenance;

/**
 * The labels of a run's noise law and correlation basis. A manifest states them, unless its other fields imply them:
 * it then fits the first version of its schema, and needs nothing new in a registry.
 */
record ModelKind(String law, String basis) {
    static ModelKind of(Estimation estimation) {
        return new ModelKind(
                estimation.noise().label(), estimation.correlation().label());
    }

    static ModelKind of(RunValue manifest) {
        ModelKind implied = impliedBy(manifest);
        return new ModelKind(
                Objects.requireNonNullElse(manifest.getNoiseLaw(), implied.law),
                Objects.requireNonNullElse(manifest.getCorrelationBasis(), implied.basis));
    }

    /** The manifest must have its other fields. */
    void writeTo(RunValue manifest) {
        if (!equals(impliedBy(manifest))) {
            manifest.setNoiseLaw(law);
            manifest.setCorrelationBasis(basis);
        }
    }

    /** Format 2 is multiplicative, and an estimated correlation of flows names its group so. Nothing is added here. */
    private static ModelKind impliedBy(RunValue manifest) {
        boolean flows = !manifest.getProvenance().getCorrelation().equals(Provenance.Origin.GIVEN.label())
                && manifest.getCorrelationProfiles().stream()
                        .flatMap(profile -> profile.getGroups().stream())
                        .anyMatch(group -> group.getName().equals("flows"));
        return new ModelKind(manifest.getFormat() == 2 ? "multiplicative" : "normal", flows ? "flows" : "residuals");
    }
}
