"""The checks. Each builds a case, runs both programs on it and yields its verdicts."""

from conformance.checks import (
    brazil_record,
    fits,
    graphs,
    lognormal,
    matched,
    own_case,
    real_decks,
    replay,
    simulation,
    skewed,
    trees,
)
from conformance.releases import Release
from conformance.verdict import Check

_MAIN: tuple[Check, ...] = (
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

_EVERY_RELEASE: tuple[Check, ...] = (
    *_MAIN,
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
    simulation.out_of_sample_draws,
    replay.external_scenarios,
    replay.external_values_out_of_range,
    replay.statistics_under_external,
    replay.external_inflows_without_a_model,
    brazil_record.brazilian_fit,
    brazil_record.brazilian_tree_and_inflows,
    brazil_record.brazilian_annual_fit,
)

_FROM_0_18: tuple[Check, ...] = (
    simulation.stored_ratio_in_the_new_format,
    graphs.enumerated_tree,
    graphs.enumerated_fan_of_three_classes,
    graphs.sampled_simulation_of_a_tree,
    graphs.sampled_lattice,
    graphs.fan_with_a_lag,
    graphs.negative_probability,
    real_decks.decomp_deck,
)

_MAIN_OF_NOVOMODELO: tuple[Check, ...] = (
    matched.matched_tree,
    fits.history_years,
    lognormal.lognormal_given_model,
    own_case.tables_go_into_an_own_case,
)

QUICK: dict[Release, tuple[Check, ...]] = {
    Release.OLD: (trees.uncorrelated_saa_tree, *_MAIN),
    Release.NEW: (trees.uncorrelated_saa_tree, *_MAIN),
    Release.NOVOMODELO: (*_MAIN_OF_NOVOMODELO, graphs.enumerated_tree, graphs.sampled_lattice),
}

ALL: dict[Release, tuple[Check, ...]] = {
    Release.OLD: (trees.uncorrelated_saa_tree, *_EVERY_RELEASE),
    Release.NEW: (trees.uncorrelated_saa_tree, *_EVERY_RELEASE, *_FROM_0_18),
    Release.NOVOMODELO: (
        *_MAIN_OF_NOVOMODELO,
        *_EVERY_RELEASE,
        *_FROM_0_18,
        matched.matching_on_request,
        matched.matched_weeks_with_other_counts,
        matched.noise_that_is_not_matched,
        fits.history_years_beyond_the_record,
        simulation.either_file_of_recent_inflows,
        replay.replay_selection,
        lognormal.lognormal_truncated_fitted_and_weekly,
        lognormal.lognormal_on_our_tree,
        lognormal.lognormal_refusals,
        graphs.tree_with_a_lag,
        graphs.replay_of_a_fan,
        real_decks.newave_deck,
        real_decks.newave_tree,
    ),
}
