package org.afluente.internal.model.input;

/**
 * What config.json decides.
 *
 * @param iterations 0 where training is disabled
 * @param simulationScenarios 0 where simulation is disabled
 * @param simulation already resolved: training's source where the file gives none
 */
public record Settings(
        long treeSeed,
        int iterations,
        int forwardPasses,
        ScenarioSource training,
        int simulationScenarios,
        ScenarioSource simulation,
        Estimation estimation,
        boolean truncateInflows) {}
