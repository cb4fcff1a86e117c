package org.afluente.internal.runstore.section;

import org.afluente.avro.BackwardKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.run.RunDescription;

/** The openings that a sampled backward pass visits, by training iteration and then by stage. */
final class BackwardSection extends Section<BackwardKey> {
    BackwardSection(String run, RunValue manifest) {
        super(SectionKind.BACKWARD, run, manifest);
    }

    @Override
    public long count() {
        return manifest.getBackwardSamples() == 0
                ? 0
                : (long) manifest.getTraining().getIterations() * stages;
    }

    @Override
    long number(BackwardKey key) {
        long number = atStage(key.getIteration() - 1L, key.getStagePosition());
        return number < count() ? number : FOREIGN;
    }

    @Override
    public BackwardKey firstKeyOf(long row) {
        return new BackwardKey(run, (int) row + 1, 0);
    }

    @Override
    long payloadBytes(RunDescription run) {
        return 3L * run.options().backwardSamples();
    }
}
