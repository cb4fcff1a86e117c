package org.afluente.internal.runstore.section;

import org.afluente.avro.RunValue;
import org.afluente.avro.ValidationKey;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.schemas.mapping.Validations;

/** The study's warnings. Those that the topology adds about trajectories have no number. */
final class ValidationSection extends Section<ValidationKey> {
    ValidationSection(String run, RunValue manifest) {
        super(SectionKind.VALIDATION, run, manifest);
    }

    /** The manifest does not hold the warnings, only their number. */
    @Override
    public long count() {
        return records();
    }

    @Override
    long number(ValidationKey key) {
        return key.getKind().equals(Validations.STUDY) ? key.getIndex() : FOREIGN;
    }

    @Override
    long payloadBytes(RunDescription run) {
        return 3L
                * run.findings().stream()
                        .mapToInt(finding -> finding.message().length())
                        .max()
                        .orElse(0);
    }
}
