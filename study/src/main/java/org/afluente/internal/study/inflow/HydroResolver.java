package org.afluente.internal.study.inflow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.Provenance;

/** Combines, hydro by hydro, the parts of the model that a case gives with those that were fitted. */
public final class HydroResolver {

    private final CaseData data;
    private final FitSample samples;
    private final StageKeys keys;
    private final boolean statsGiven;
    private final boolean termsGiven;
    private final Map<Integer, List<SeasonalStats>> stats;
    private final Map<Integer, List<ArTerms>> terms;
    private final Map<Integer, List<AnnualTerm>> annual;

    public HydroResolver(CaseData data, FitSample samples, StageKeys keys) {
        this.keys = keys;
        this.data = data;
        this.samples = samples;
        List<ArTerms> givenTerms = data.inflows().autoregression();
        statsGiven = !data.hydros().stats().isEmpty();
        termsGiven = givenTerms != null;
        stats = data.hydros().stats().stream().collect(Collectors.groupingBy(SeasonalStats::entityId));
        terms = givenTerms == null ? Map.of() : givenTerms.stream().collect(Collectors.groupingBy(ArTerms::hydroId));
        // A given annual term is valid only beside the statistics and coefficients that it was estimated with.
        List<AnnualTerm> givenAnnual =
                samples.fitsAnything(data) ? List.of() : data.inflows().annual();
        annual = givenAnnual.stream().collect(Collectors.groupingBy(AnnualTerm::hydroId));
    }

    public HydroModel resolve(FittedHydro fit) {
        Entity hydro = fit.hydro();
        List<Finding> findings = new ArrayList<>(fit.findings());
        checkObservations(hydro, fit.observations(), findings);
        Map<Integer, SeasonModel> fitted = fit.seasons();
        SortedMap<Integer, SeasonModel> byStageId = new TreeMap<>();
        if (statsGiven) {
            for (SeasonalStats row : stats.getOrDefault(hydro.id(), List.of())) {
                SeasonModel season = fitted.getOrDefault(keys.ofStage(row.stageId()), SeasonModel.UNKNOWN);
                byStageId.put(row.stageId(), season.withStats(row.mean(), row.std()));
            }
        } else {
            keys.byStageId()
                    .forEach((stageId, key) ->
                            Optional.ofNullable(fitted.get(key)).ifPresent(model -> byStageId.put(stageId, model)));
        }
        addGivenTerms(hydro, byStageId);
        List<CycleModel> cycles = cycles(byStageId, fitted);
        if (deriveRatios(hydro, byStageId, cycles)) {
            cycles = cycles(byStageId, fitted);
        }
        return new HydroModel(hydro, byStageId, cycles, fit.law(), findings);
    }

    /** Only the seasons that have a stage count. */
    private void checkObservations(Entity hydro, Map<Integer, Integer> observations, List<Finding> findings) {
        Estimation asked = data.settings().estimation();
        int fewest = Integer.MAX_VALUE;
        for (Map.Entry<Integer, Integer> season : observations.entrySet()) {
            if (keys.byStageId().containsValue(season.getKey())) {
                requireObservations(hydro, season.getKey(), season.getValue());
                fewest = Math.min(fewest, season.getValue());
            }
        }
        if (fewest < asked.minObservationsPerSeason()) {
            findings.add(new Finding(
                    "few-observations",
                    hydro.describe() + " has only " + fewest + " observations of some season, under the "
                            + asked.minObservationsPerSeason() + " of estimation.min_observations_per_season",
                    hydro.id()));
        }
    }

    private void requireObservations(Entity hydro, int season, int observations) {
        if (observations < 2 && samples.origin() == Provenance.Origin.FITTED_TO_HISTORY) {
            throw new InputException(
                    data.nameOfFittedHistory(),
                    hydro.describe() + " has " + observations + " observations of season " + season
                            + ", and a fit needs at least 2",
                    "Give every hydro at least two years of history.");
        }
    }

    private void addGivenTerms(Entity hydro, SortedMap<Integer, SeasonModel> byStageId) {
        for (ArTerms row : terms.getOrDefault(hydro.id(), List.of())) {
            SeasonModel model = requireStats(CaseFile.INFLOW_AR, hydro, row.stageId(), byStageId);
            String place = place(CaseFile.INFLOW_AR, hydro, row.stageId());
            SizeLimits.require(place, "lags", row.coefficients().length, SizeLimits.LAGS);
            if (model.std() == 0) {
                throw new InputException(
                        place,
                        "there are AR coefficients, but the standard deviation is 0",
                        "Remove the coefficients, or give the stage a positive std_m3s.");
            }
            if (row.residualStdRatio() <= 0 || row.residualStdRatio() > 1) {
                throw new InputException(
                        place,
                        "residual_std_ratio is " + Text.number(row.residualStdRatio()),
                        "Give a ratio above 0 and at most 1: the residual variance must be positive.");
            }
            byStageId.put(row.stageId(), model.withTerms(row.coefficients(), row.residualStdRatio()));
        }
        for (AnnualTerm row : annual.getOrDefault(hydro.id(), List.of())) {
            SeasonModel model = requireStats(CaseFile.INFLOW_ANNUAL, hydro, row.stageId(), byStageId);
            byStageId.put(row.stageId(), model.withAnnual(row.coefficient(), row.meanM3s(), row.stdM3s()));
        }
    }

    private SeasonModel requireStats(CaseFile file, Entity hydro, int stageId, Map<Integer, SeasonModel> byStageId) {
        SeasonModel model = byStageId.get(stageId);
        if (model == null) {
            throw new InputException(
                    place(file, hydro, stageId),
                    "there are lag terms but no seasonal statistics",
                    "Add the row to inflow_seasonal_stats, or add a history to fit them from.");
        }
        if (stageId >= 0 && keys.ofStage(stageId) == Stage.NO_SEASON) {
            throw new InputException(
                    place(file, hydro, stageId),
                    "there are lag terms, but the stage has no season",
                    "Give the stage a season_id in " + data.nameOf(CaseFile.STAGES) + ".");
        }
        return model;
    }

    /** Fills in the ratios that no file stores; returns whether there were any. */
    private boolean deriveRatios(Entity hydro, SortedMap<Integer, SeasonModel> byStageId, List<CycleModel> cycles) {

        int lags = Stream.concat(
                        byStageId.values().stream(), cycles.stream().flatMap(cycle -> cycle.seasons().stream()))
                .mapToInt(SeasonModel::lagCount)
                .max()
                .orElse(0);
        Map<Integer, ImpliedRatio> implied = new HashMap<>();
        for (Map.Entry<Integer, SeasonModel> entry : byStageId.entrySet()) {
            SeasonModel model = entry.getValue();
            if (!needsRatio(model)) {
                continue;
            }
            int key = keys.ofStage(entry.getKey());
            int cycle = keys.cycleOf(key);
            double ratio = cycle < 0
                    ? 1
                    : implied.computeIfAbsent(cycle, index -> new ImpliedRatio(cycles.get(index), lags))
                            .of(keys.indexOf(key), model);
            if (Double.isNaN(ratio) && !samples.fitsTerms(data)) {
                throw new InputException(
                        place(CaseFile.INFLOW_AR, hydro, entry.getKey()),
                        "the coefficients leave no positive residual variance",
                        "Give a stationary model, or store its residual_std_ratio.");
            }
            entry.setValue(model.withTerms(model.phi(), Double.isNaN(ratio) ? model.ratio() : ratio));
        }
        return !implied.isEmpty();
    }

    private boolean needsRatio(SeasonModel model) {
        if (termsGiven && model.phi().length > 0) {
            return Double.isNaN(model.ratio());
        }
        return data.settings().estimation().deriveResidualRatio() && model.lagCount() > 0;
    }

    private List<CycleModel> cycles(Map<Integer, SeasonModel> byStageId, Map<Integer, SeasonModel> fitted) {
        Map<Integer, SeasonModel> byKey = new HashMap<>();
        keys.byStageId().forEach((stageId, key) -> byKey.computeIfAbsent(key, absent -> byStageId.get(stageId)));
        fitted.forEach(byKey::putIfAbsent);
        return keys.cycles().stream().map(cycle -> CycleModel.of(cycle, byKey)).toList();
    }

    private String place(CaseFile file, Entity hydro, int stageId) {
        return data.nameOf(file) + ", " + hydro.describe() + ", stage " + stageId;
    }
}
