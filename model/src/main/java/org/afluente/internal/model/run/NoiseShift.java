package org.afluente.internal.model.run;

import org.jspecify.annotations.Nullable;

/**
 * How a forecast moves the noise that is drawn at one stage position: η is published as shift + scale·η. Both arrays are by slot.
 */
public record NoiseShift(int stage, double[] shift, double[] scale) {

    /** By stage position, with null where the noise is as drawn. */
    public static @Nullable NoiseShift[] byStage(RunDescription run) {
        @Nullable NoiseShift[] byStage = new NoiseShift[run.stages().size()];
        run.shifts().forEach(each -> byStage[each.stage] = each);
        return byStage;
    }

    public boolean moves(int slot) {
        return shift[slot] != 0 || scale[slot] != 1;
    }

    /** Overwrites and returns {@code out}. */
    public double[] apply(double[] noise, double[] out) {
        for (int slot = 0; slot < noise.length; slot++) {
            out[slot] = shift[slot] + scale[slot] * noise[slot];
        }
        return out;
    }
}
