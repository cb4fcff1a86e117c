"""The checks. Each builds a case, runs both programs on it and yields its verdicts."""

from conformance.checks import brazil_record, fits, replay, simulation, skewed, trees
from conformance.verdict import Check

QUICK: tuple[Check, ...] = (
    trees.uncorrelated_saa_tree,
    trees.correlated_and_lhs_trees,
    trees.cobre_trains_on_our_export,
    fits.classical_fit,
    fits.annual_fit,
    simulation.given_model_with_load_ncs_and_truncation,
    replay.historical_windows,
    replay.historical_residuals_tree,
    skewed.cobre_trains_on_a_correlation_of_flows,
    skewed.cobre_simulates_on_multiplicative_inflows,
)

ALL: tuple[Check, ...] = (
    *QUICK,
    trees.singular_correlation,
    trees.weeks_share_their_months_openings,
    trees.quasi_monte_carlo_trees,
    trees.supplied_tree,
    trees.what_cobre_refuses,
    trees.asymmetric_correlation,
    trees.certain_bus_in_a_group,
    fits.given_statistics_with_fitted_coefficients,
    fits.given_coefficients_with_fitted_statistics,
    fits.bound_on_coefficients,
    fits.part_year_study,
    fits.history_from_mid_year,
    fits.quarterly_seasons,
    fits.small_stream,
    fits.missing_year,
    simulation.negative_inflows_are_kept_without_truncation,
    simulation.weeks_within_months,
    simulation.weekly_seasons,
    simulation.months_then_quarters,
    simulation.start_in_mid_month,
    simulation.lags_from_history,
    simulation.lags_that_nothing_gives,
    simulation.stored_ratio_in_the_new_format,
    simulation.out_of_sample_draws,
    replay.external_scenarios,
    replay.external_values_out_of_range,
    replay.statistics_under_external,
    replay.external_inflows_without_a_model,
    brazil_record.brazilian_fit,
    brazil_record.brazilian_tree_and_inflows,
    brazil_record.brazilian_annual_fit,
)
