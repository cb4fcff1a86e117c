package org.afluente.internal.edition;

import java.util.BitSet;
import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InflowModel;

/**
 * A closed stage. The arrays are by hydro.
 *
 * @param noise that which gives the value after the stages before; NaN where none does
 * @param estimated the hydros that take noise at this stage and were not measured
 * @param informative the hydros whose noise was measured and should be standard normal, as it is not at a floor
 */
public record PastStage(
        Stage stage,
        double[] valuesM3s,
        double[] noise,
        BitSet estimated,
        BitSet informative,
        List<HydroGroup> groups) {
    /** Estimates what is not {@code measured}, and moves the states past the stage. */
    static PastStage close(int position, double[] measured, Horizon horizon, InflowModel model, double[][] states) {
        Stage stage = horizon.wholeCalendar().stages().get(position);
        List<EntityModel> hydros = model.entities();
        PastStage past = new PastStage(
                stage,
                measured.clone(),
                new double[measured.length],
                new BitSet(),
                new BitSet(),
                HydroGroup.at(stage, model.correlation(), hydros));
        double[] known = new double[measured.length];
        for (int slot = 0; slot < known.length; slot++) {
            Dynamics dynamics = hydros.get(slot).dynamics();
            past.noise[slot] = dynamics.invert(EntityClass.INFLOW, position, measured[slot], states[slot]);
            known[slot] = Conditioning.noiseOf(dynamics, position, measured[slot], states[slot]);
        }
        double[] shifts = Conditioning.shifts(past.groups, known);
        boolean truncate = horizon.data().settings().truncateInflows();
        for (int slot = 0; slot < known.length; slot++) {
            Dynamics dynamics = hydros.get(slot).dynamics();
            boolean takesNoise = !dynamics.isDeterministic(position);
            if (Double.isNaN(measured[slot])) {
                past.noise[slot] = takesNoise ? shifts[slot] : 0;
                past.valuesM3s[slot] = dynamics.realise(position, shifts[slot], states[slot], truncate);
                past.estimated.set(slot, takesNoise);
            } else {
                past.informative.set(slot, isInformative(dynamics, position, measured[slot], past.noise[slot]));
            }
            dynamics.advance(model.transitions().get(position), past.valuesM3s[slot], states[slot]);
        }
        return past;
    }

    static boolean isInformative(Dynamics dynamics, int position, double value, double noise) {
        return !dynamics.isDeterministic(position) && !Double.isNaN(noise) && !dynamics.isAtFloor(position, value);
    }
}
