"""Physical values rebuilt from Afluente's exported noise and model, by the textbook equations.

The exported values of a replayed scenario are copies of the input, so only the noise can show a wrong inversion.
"""

from conformance.case import ByEntityAndStage, Stats
from conformance.outcome import AfluenteOutcome, Values


def inflows(ours: AfluenteOutcome) -> Values:
    """The simulation by (scenario, stage id, hydro), for a study of a year or more in months numbered from 0."""
    means, stds = ours.stats("mean_m3s"), ours.stats("std_m3s")
    coefficients, ratios = ours.ar(), ours.ar("residual_std_ratio")
    rebuilt: dict[tuple[int, ...], float] = {}

    def anomaly(scenario: int, stage: int, hydro: int) -> float:
        m3s = rebuilt[scenario, stage, hydro] if stage >= 0 else ours.case.past_inflows[hydro][-stage - 1]
        return (m3s - means[hydro, stage % 12]) / stds[hydro, stage % 12]

    for (scenario, stage, hydro), noise in sorted(ours.simulated_noise("inflow").items()):
        memory = sum(
            coefficients[hydro, stage, lag] * anomaly(scenario, stage - lag, hydro)
            for lag in range(1, 13)
            if (hydro, stage, lag) in coefficients
        )
        standardized = memory + ratios.get((hydro, stage, 1), 1.0) * noise
        rebuilt[scenario, stage, hydro] = means[hydro, stage] + stds[hydro, stage] * standardized
    return rebuilt


def without_memory(ours: AfluenteOutcome, entity_class: str, stats: ByEntityAndStage[Stats]) -> Values:
    """Simulated loads or NCS availabilities, by (scenario, stage id, entity)."""
    return {
        (scenario, stage, entity): stats[entity, stage].mean + stats[entity, stage].std * noise
        for (scenario, stage, entity), noise in ours.simulated_noise(entity_class).items()
    }
