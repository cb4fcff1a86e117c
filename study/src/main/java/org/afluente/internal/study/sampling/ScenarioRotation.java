package org.afluente.internal.study.sampling;

/**
 * The observed trajectories that a phase or a stage takes in turn, starting again after the last.
 *
 * @param scenarios indexes into {@code trajectories}, in the order of the cycle
 */
public record ScenarioRotation(TrajectorySet trajectories, int[] scenarios) {
    /** The scenario index of the {@code draw}-th pass. */
    int pick(long draw) {
        return scenarios[(int) (draw % scenarios.length)];
    }

    int scenarioId(int scenario) {
        return trajectories.source().scenarioIds()[scenario];
    }
}
