package org.afluente.internal.model.input;

/**
 * What config.json decides.
 *
 * @param iterations 0 where training is disabled
 * @param simulationScenarios 0 where simulation is disabled
 * @param simulation already resolved: training's source where the file gives none
 * @param offsetSimulationSeeds whether simulation scenarios are seeded from 2³¹ − 1, as in Cobre before 0.14, or from 0
 * @param matchedOpenings whether each hydro's openings of a stage are moved to their exact mean and variance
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
        boolean offsetSimulationSeeds,
        boolean matchedOpenings) {
    /** So that nothing describes a run by a setting that its law ignores. */
    public Settings {
        truncateInflows = truncateInflows && estimation.noise().isTruncated();
    }

    public Settings(
            long treeSeed,
            int iterations,
            int forwardPasses,
            ScenarioSource training,
            int simulationScenarios,
            ScenarioSource simulation,
            Estimation estimation,
            boolean truncateInflows,
            boolean offsetSimulationSeeds) {
        this(
                treeSeed,
                iterations,
                forwardPasses,
                training,
                simulationScenarios,
                simulation,
                estimation,
                truncateInflows,
                offsetSimulationSeeds,
                false);
    }

    public Settings withTraining(int otherIterations, int passes, ScenarioSource source) {
        return new Settings(
                treeSeed,
                otherIterations,
                passes,
                source,
                simulationScenarios,
                simulation,
                estimation,
                truncateInflows,
                offsetSimulationSeeds,
                matchedOpenings);
    }

    public Settings withSimulation(int scenarios, ScenarioSource source) {
        return new Settings(
                treeSeed,
                iterations,
                forwardPasses,
                training,
                scenarios,
                source,
                estimation,
                truncateInflows,
                offsetSimulationSeeds,
                matchedOpenings);
    }

    /** The number under which a scenario's draws are seeded, as an unsigned integer. Iteration 0 is the simulation. */
    public int seededScenario(int iteration, int scenario) {
        return iteration == 0 && offsetSimulationSeeds ? Integer.MAX_VALUE + scenario : scenario;
    }
}
