package org.afluente.internal.model.run;

import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Settings;

/** Training iterations count from 1; simulation is the single iteration 0. */
public enum Phase implements Labelled {
    TRAINING,
    SIMULATION;

    /** Every record's key has one, and hot loops allocate nothing. */
    private final String label = Labelled.super.label();

    @Override
    public String label() {
        return label;
    }

    public ScenarioSource source(Settings settings) {
        return this == TRAINING ? settings.training() : settings.simulation();
    }

    /** Whether a class's values are published exactly as its external table has them, with no truncation or clamp. */
    public boolean takesAsGiven(Settings settings, EntityClass entityClass) {
        return this == SIMULATION && source(settings).scheme(entityClass) == Scheme.EXTERNAL;
    }

    public int firstIteration() {
        return this == TRAINING ? 1 : 0;
    }

    public int iterations(Settings settings) {
        int asked = this == TRAINING ? settings.iterations() : settings.simulationScenarios();
        // Enumerated iterations are all alike, so a run holds one.
        return this == TRAINING && !settings.training().enumerates() ? asked : Math.min(1, asked);
    }

    /** Scenarios in each iteration. */
    public int scenarios(Settings settings) {
        return this == TRAINING ? settings.forwardPasses() : settings.simulationScenarios();
    }

    public Settings withScenarios(Settings settings, int count, ScenarioSource source) {
        return this == TRAINING
                ? settings.withTraining(settings.iterations(), count, source)
                : settings.withSimulation(count, source);
    }

    public long trajectories(Settings settings) {
        return (long) iterations(settings) * scenarios(settings);
    }
}
