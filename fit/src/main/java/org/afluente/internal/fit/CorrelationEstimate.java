package org.afluente.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.correlation.FlowCorrelation;
import org.afluente.internal.fit.correlation.SeasonalCorrelation;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.correlation.CorrelationProfiles;
import org.afluente.internal.study.inflow.CycleModel;
import org.afluente.internal.study.inflow.FitSample;
import org.afluente.internal.study.inflow.FittedHydro;
import org.afluente.internal.study.inflow.SeasonModel;
import org.afluente.internal.study.inflow.StageKeys;

/** The case's own correlation; else that of the flows or of the fit's residuals; none where nothing was fitted. */
record CorrelationEstimate(CaseData data, FitSample sample, StageKeys keys, List<FittedHydro> hydros) {
    private static final double LEAST_SHARE_OF_DATES = 0.9;

    static boolean isMade(CaseData data, FitSample sample) {
        return data.correlation() == null
                && !data.hydros().entities().isEmpty()
                && (sample.fitsAnything(data) || data.settings().estimation().correlation() == CorrelationBasis.FLOWS);
    }

    CorrelationProfiles profiles(List<Finding> findings) {
        Correlation given = data.correlation();
        if (given != null) {
            return new CorrelationProfiles(Provenance.Origin.GIVEN, given.profiles(), Map.of());
        }
        if (!isMade(data, sample)) {
            return new CorrelationProfiles(Provenance.Origin.NONE, List.of(), Map.of());
        }
        int largestKey =
                Collections.max(sample.cycles().stream().flatMap(List::stream).toList());
        String format = (sample.byStage() ? "stage" : "season") + "_%0" + ("" + largestKey).length() + "d";
        SortedMap<String, double[][]> matrices = new TreeMap<>();
        Map<Integer, String> nameByKey = new HashMap<>();
        for (int cycle = 0; cycle < sample.cycles().size(); cycle++) {
            List<Integer> seasons = sample.cycles().get(cycle);
            SeasonalCorrelation estimate = estimate(cycle);
            gapWarning(estimate.leastShares()).ifPresent(findings::add);
            matrices.putIfAbsent(Correlation.DEFAULT_PROFILE, estimate.pooled());
            estimate.bySeasonIndex()
                    .forEach((season, matrix) -> matrices.put(
                            nameByKey.computeIfAbsent(
                                    seasons.get(season), key -> String.format(Locale.ROOT, format, key)),
                            matrix));
        }
        if (form() == FactorForm.THIN && sample.cycles().stream().allMatch(nameByKey.keySet()::containsAll)) {
            // No stage would draw from it, and it is as large as all the others together.
            matrices.remove(Correlation.DEFAULT_PROFILE);
        }
        List<Correlation.Member> members =
                data.hydros().entities().stream().map(Correlation.Member::of).toList();
        String group = ofFlows() ? CorrelationBasis.FLOWS.label() : Correlation.DEFAULT_PROFILE;
        List<Correlation.Profile> profiles = new ArrayList<>();
        matrices.forEach((name, matrix) -> profiles.add(
                new Correlation.Profile(name, List.of(new Correlation.Group(group, members, matrix, form())))));
        return new CorrelationProfiles(sample.origin(), profiles, nameByKey);
    }

    /** A hydro that has a share p of a thin factor's dates keeps about √p of its correlation with one that has them all. */
    private Optional<Finding> gapWarning(double[] shares) {
        List<Integer> sparse = IntStream.range(0, shares.length)
                .filter(hydro -> shares[hydro] < LEAST_SHARE_OF_DATES)
                .boxed()
                .toList();
        return sparse.stream()
                .min(Comparator.comparingDouble(hydro -> shares[hydro]))
                .map(worst -> new Finding(
                        "thin-gaps",
                        String.format(
                                Locale.ROOT,
                                "gaps weaken the thin factor's correlations of %s, those of %s with a whole record to about %.0f%% in its worst season; %s=full keeps them",
                                Text.count(sparse.size(), "hydro"),
                                hydros.get(worst).hydro().describe(),
                                100 * Math.sqrt(shares[worst]),
                                FactorForm.KEY)));
    }

    private SeasonalCorrelation estimate(int cycle) {
        double[][] series = sample.series().get(cycle);
        List<Integer> seasons = sample.cycles().get(cycle);
        if (ofFlows()) {
            return FlowCorrelation.of(series, seasons.size(), form());
        }
        Map<Integer, Map<Integer, double[]>> givenTerms = givenTerms();
        double[][] residuals = new double[series.length][];
        Arrays.setAll(residuals, hydro -> {
            // The sample's own statistics, under the coefficients that the study will have.
            Map<Integer, SeasonModel> byKey = new HashMap<>(hydros.get(hydro).seasons());
            givenTerms
                    .getOrDefault(hydros.get(hydro).hydro().id(), Map.of())
                    .forEach((key, phi) -> byKey.computeIfPresent(key, (same, season) -> season.withTerms(phi, 1)));
            if (data.settings().estimation().asNovomodelo()) {
                // Novomodelo correlates the standardised inflows themselves.
                byKey.replaceAll((key, season) -> season.withoutLags());
            }
            return hydros.get(hydro).law().residuals(CycleModel.of(seasons, byKey), cycle, series[hydro]);
        });
        return SeasonalCorrelation.of(residuals, seasons.size(), form());
    }

    /** By hydro id and season: the coefficients of the lowest stage id that has any. */
    private Map<Integer, Map<Integer, double[]>> givenTerms() {
        return Stream.ofNullable(data.inflows().autoregression())
                .flatMap(List::stream)
                .filter(row -> row.coefficients().length > 0)
                .sorted(Comparator.comparingInt(ArTerms::stageId))
                .collect(Collectors.groupingBy(
                        ArTerms::hydroId,
                        Collectors.toMap(
                                row -> keys.ofStage(row.stageId()), ArTerms::coefficients, (first, later) -> first)));
    }

    private FactorForm form() {
        return data.settings().estimation().factor();
    }

    private boolean ofFlows() {
        return data.settings().estimation().correlation() == CorrelationBasis.FLOWS;
    }
}
