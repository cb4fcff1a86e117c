package org.afluente.internal.model.sampling;

/**
 * The trajectories that one use cycles through.
 *
 * @param scenarios indexes into {@code trajectories}, in the order of the cycle
 */
public record Replay(Trajectories trajectories, int[] scenarios) {
    /** The scenario index of the {@code draw}-th pass. */
    int pick(long draw) {
        return scenarios[(int) (draw % scenarios.length)];
    }

    int scenarioId(int scenario) {
        return trajectories.source().scenarioIds()[scenario];
    }
}
