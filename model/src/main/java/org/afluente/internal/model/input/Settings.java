package org.afluente.internal.model.input;

/**
 * What config.json decides.
 *
 * @param iterations 0 where training is disabled
 * @param simulationScenarios 0 where simulation is disabled
 * @param simulation already resolved: training's source where the file gives none
 * @param offsetSimulationSeeds whether simulation scenarios are seeded from 2³¹ − 1, as in Cobre before 0.14, or from 0
 */
public record Settings(
        long treeSeed,
        int iterations,
        int forwardPasses,
        ScenarioSource training,
        int simulationScenarios,
        ScenarioSource simulation,
        Estimation estimation,
        boolean truncateInflows,
        boolean offsetSimulationSeeds) {

    /** The number under which a scenario's draws are seeded, as an unsigned integer. Iteration 0 is the simulation. */
    public int seededScenario(int iteration, int scenario) {
        return iteration == 0 && offsetSimulationSeeds ? Integer.MAX_VALUE + scenario : scenario;
    }
}
