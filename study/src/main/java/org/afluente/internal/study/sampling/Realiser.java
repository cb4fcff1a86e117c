package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.jspecify.annotations.Nullable;

/** Turns noise into inflows, loads and generation, along one trajectory at a time. */
final class Realiser {
    private final EntityModel[] hydros;
    private final EntityModel[] buses;
    private final EntityModel[] sources;
    private final List<Stage> stages;
    private final LagTransition[] transitions;
    private final boolean truncate;
    private final Map<EntityClass, Given> given = new EnumMap<>(EntityClass.class);

    /** Observed values, used as they are: rebuilding them from their noise would add rounding errors. */
    private static final class Given {
        final int firstSlot;
        double @Nullable [][] series;
        boolean exact;

        Given(int firstSlot) {
            this.firstSlot = firstSlot;
        }
    }

    Realiser(RunDescription description) {
        hydros = description.entities(EntityClass.INFLOW).toArray(EntityModel[]::new);
        buses = description.entities(EntityClass.LOAD).toArray(EntityModel[]::new);
        sources = description.entities(EntityClass.NCS).toArray(EntityModel[]::new);
        stages = description.stages();
        transitions = description.transitions().toArray(LagTransition[]::new);
        truncate = description.settings().truncateInflows();
        for (EntityClass entityClass : EntityClass.values()) {
            given.put(entityClass, new Given(description.firstSlot(entityClass)));
        }
    }

    PhysicalValues newValues(int stage) {
        int blocks = stages.get(stage).blocks();
        return new PhysicalValues(
                new double[hydros.length], new double[buses.length * blocks], new double[sources.length * blocks]);
    }

    /** Each hydro's state before the first stage. */
    double[][] newStates() {
        return Arrays.stream(hydros).map(hydro -> hydro.dynamics().newState()).toArray(double[][]::new);
    }

    void reset(double[][] states) {
        for (int hydro = 0; hydro < hydros.length; hydro++) {
            hydros[hydro].dynamics().reset(states[hydro]);
        }
    }

    /** Follows {@code series}, by slot of the class and stage; if {@code exact}, with no truncation or clamp. */
    void follow(EntityClass entityClass, double @Nullable [][] series, boolean exact) {
        Given target = given(entityClass);
        target.series = series;
        target.exact = exact;
    }

    double[] shocks(int stage, double[] noise) {
        double[] shocks = new double[hydros.length];
        Arrays.setAll(shocks, hydro -> hydros[hydro].dynamics().noiseTerm().shock(stage, noise[hydro]));
        return shocks;
    }

    /** Overwrites {@code out}, and moves {@code states} past the stage. The noise's {@link #shocks} may be given. */
    void realise(int stage, double[] noise, double @Nullable [] shocks, double[][] states, PhysicalValues out) {
        Given inflows = given(EntityClass.INFLOW);
        // Truncation changes the lags, and with them every later inflow, so it must work from the noise.
        double[][] observed = inflows.exact || !truncate ? inflows.series : null;
        for (int hydro = 0; hydro < hydros.length; hydro++) {
            Dynamics dynamics = hydros[hydro].dynamics();
            double inflow = observed != null
                    ? observed[hydro][stage]
                    : dynamics.realiseShock(
                            stage,
                            shocks != null
                                    ? shocks[hydro]
                                    : dynamics.noiseTerm().shock(stage, noise[hydro]),
                            states[hydro],
                            truncate);
            dynamics.advance(transitions[stage], inflow, states[hydro]);
            out.inflowsM3s()[hydro] = inflow;
        }
        realiseBlocks(buses, given(EntityClass.LOAD), stage, noise, out.loadsMw());
        realiseBlocks(sources, given(EntityClass.NCS), stage, noise, out.ncsMw());
    }

    private static void realiseBlocks(EntityModel[] entities, Given given, int stage, double[] noise, double[] out) {
        int next = 0;
        for (EntityModel model : entities) {
            boolean isSource = model.entity().entityClass() == EntityClass.NCS;
            double value = model.dynamics().base()[stage];
            if (model.slot() != EntityModel.NO_SLOT) {
                double[][] series = given.series;
                value = series == null
                        ? model.dynamics().realise(stage, noise[model.slot()])
                        : series[model.slot() - given.firstSlot][stage];
                if (!given.exact) {
                    value = Math.max(0, isSource ? Math.min(1, value) : value);
                }
            }
            for (double factor : model.blockFactors()[stage]) {
                out[next++] = (isSource ? model.entity().capacityMw() * value : value) * factor;
            }
        }
    }

    private Given given(EntityClass entityClass) {
        return Objects.requireNonNull(given.get(entityClass));
    }
}
