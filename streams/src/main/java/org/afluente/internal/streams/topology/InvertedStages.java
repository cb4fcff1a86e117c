package org.afluente.internal.streams.topology;

import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.PendingValues;

/**
 * Consecutive complete stages of a trajectory, inverted. The arrays are indexed by stage, then by entity.
 *
 * @param noise NaN where no noise gives the value
 * @param lags each entity's state after the last stage
 * @param possible the number of stages before the first whose noise is not all {@link #isUsable usable}
 */
record InvertedStages(double[][] values, double[][] noise, double[][] lags, int possible) {
    static boolean isUsable(double noise) {
        return Math.abs(noise) <= NoiseStatistics.LARGEST_NOISE;
    }

    /** Leaves {@code before} as it is. */
    static InvertedStages invert(
            EntityClass entityClass,
            ClassModel model,
            PendingValues[] pending,
            double[][] before,
            int firstStage,
            int count) {
        double[][] values = new double[count][model.width()];
        double[][] noise = new double[count][model.width()];
        double[][] lags = new double[model.width()][];
        int possible = count;
        // Hydro by hydro: its series and coefficients are then read in the order in which they lie in memory.
        for (int entity = 0; entity < lags.length; entity++) {
            Dynamics dynamics = model.dynamics()[entity];
            double[] state = before[entity].clone();
            Observation observation = Objects.requireNonNull(pending[entity].at(firstStage));
            int observationEnd = observation.endStage();
            for (int index = 0; index < count; index++) {
                int stage = firstStage + index;
                if (stage == observationEnd) {
                    observation = Objects.requireNonNull(pending[entity].at(stage));
                    observationEnd = observation.endStage();
                }
                double value = observation.value(stage);
                double implied = dynamics.invert(entityClass, stage, value, state);
                dynamics.advance(model.transitions()[stage], value, state);
                values[index][entity] = value;
                noise[index][entity] = implied;
                if (!isUsable(implied)) {
                    possible = Math.min(possible, index);
                }
            }
            lags[entity] = state;
        }
        return new InvertedStages(values, noise, lags, possible);
    }
}
