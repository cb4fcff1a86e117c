package org.afluente.internal.study.sampling;

import java.util.List;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ObservedSource;

/**
 * Observed series of one class and source, whole at every stage.
 *
 * @param values by scenario index, slot of the class and stage position
 */
public record TrajectorySet(ObservedSource source, double[][][] values) {
    /** The noise of one scenario, by stage position and slot of the class; NaN where none reproduces the value. */
    public double[][] invert(int scenario, List<EntityModel> slots, List<LagTransition> transitions) {
        double[][] noise = new double[transitions.size()][slots.size()];
        for (int slot = 0; slot < slots.size(); slot++) {
            Dynamics dynamics = slots.get(slot).dynamics();
            double[] state = dynamics.newState();
            double[] series = values[scenario][slot];
            for (int stage = 0; stage < series.length; stage++) {
                noise[stage][slot] = dynamics.invert(source.entityClass(), stage, series[stage], state);
                dynamics.advance(transitions.get(stage), series[stage], state);
            }
        }
        return noise;
    }
}
