package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.fit.FlowCorrelation;
import org.afluente.internal.model.fit.SeasonalCorrelation;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.history.InitialState;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Provenance;
import org.jspecify.annotations.Nullable;

/** The PAR model of all hydros: given, fitted, or partly each. */
final class InflowModel {
    private static final int MONTHS = 12;

    private final CaseData data;
    private final FitData samples;
    private final HydroResolver resolver;
    private final List<HydroModel> hydros;
    private final List<EntityModel> entities = new ArrayList<>();
    private final int lagCount;

    InflowModel(
            CaseData data,
            StudyCalendar calendar,
            History history,
            @Nullable ExternalSet external,
            int threads,
            List<Finding> findings) {
        this.data = data;
        samples = FitData.of(data, calendar, history, external);
        SizeChecks.checkCorrelation(data, samples);
        resolver = new HydroResolver(data, calendar, samples);
        EstimationChecks.beforeFit(data, samples, findings);
        checkSettings(findings);
        hydros = Parallel.map(data.hydros().entities().size(), threads, resolver::resolve);
        lagCount = hydros.stream().mapToInt(HydroModel::lagCount).max().orElse(0);
        StageArrays arrays = new StageArrays(calendar, samples, new InitialState(data, calendar, history), lagCount);
        entities.addAll(Parallel.map(hydros.size(), threads, index -> {
            HydroModel hydro = hydros.get(index);
            hydro.findings().addAll(HydroChecks.of(hydro, index, samples));
            return arrays.of(hydro, index, hydro.findings());
        }));
        hydros.forEach(hydro -> findings.addAll(hydro.findings()));
        EstimationChecks.afterFit(data, entities, findings);
        if (lagCount > 0 && !calendar.defined()) {
            findings.add(new Finding(
                    "lags-frozen",
                    data.nameOf(CaseFile.STAGES) + " has no season_definitions, so, as in Cobre,"
                            + " the lags keep their initial values at every stage"));
        }
    }

    List<EntityModel> entities() {
        return entities;
    }

    int lagCount() {
        return lagCount;
    }

    Provenance provenance() {
        return new Provenance(
                origin(resolver.fitsStats(), !data.hydros().stats().isEmpty()),
                origin(resolver.fitsTerms(), data.inflows().autoregression() != null),
                origin(estimatesCorrelation(), data.correlation() != null),
                data.suppliedTree() == null ? Provenance.Origin.GENERATED : Provenance.Origin.GIVEN);
    }

    /** The case's own; else that of the flows or of the fit's residuals; none where nothing was fitted. */
    Correlation correlation() {
        if (!estimatesCorrelation()) {
            return Objects.requireNonNullElse(data.correlation(), Correlation.NONE);
        }
        int largestKey =
                Collections.max(samples.cycles().stream().flatMap(List::stream).toList());
        String format = (samples.byStage() ? "stage" : "season") + "_%0" + ("" + largestKey).length() + "d";
        SortedMap<String, double[][]> matrices = estimatedMatrices(format);
        SortedMap<Integer, String> schedule = new TreeMap<>();
        for (int position = 0; position < data.stages().size(); position++) {
            String name = String.format(Locale.ROOT, format, samples.keyByStage()[position]);
            if (matrices.containsKey(name)) {
                schedule.put(data.stages().get(position).id(), name);
            }
        }
        List<Correlation.Member> members =
                data.hydros().entities().stream().map(Correlation.Member::of).toList();
        String group = correlatesFlows() ? CorrelationBasis.FLOWS.label() : Correlation.DEFAULT_PROFILE;
        List<Correlation.Profile> profiles = new ArrayList<>();
        matrices.forEach((name, matrix) ->
                profiles.add(new Correlation.Profile(name, List.of(new Correlation.Group(group, members, matrix)))));
        return new Correlation(profiles, schedule);
    }

    /** By profile name, which {@code format} makes from a season's key. */
    private SortedMap<String, double[][]> estimatedMatrices(String format) {
        SortedMap<String, double[][]> matrices = new TreeMap<>();
        for (int cycle = 0; cycle < samples.cycles().size(); cycle++) {
            List<Integer> keys = samples.cycles().get(cycle);
            SeasonalCorrelation estimate = estimate(cycle);
            matrices.putIfAbsent(Correlation.DEFAULT_PROFILE, estimate.pooled());
            SortedMap<Integer, double[][]> bySeason = estimate.bySeasonIndex();
            bySeason.forEach(
                    (season, matrix) -> matrices.put(String.format(Locale.ROOT, format, keys.get(season)), matrix));
        }
        return matrices;
    }

    private SeasonalCorrelation estimate(int cycle) {
        double[][] record = samples.series().get(cycle);
        int seasons = samples.cycles().get(cycle).size();
        if (correlatesFlows()) {
            return FlowCorrelation.of(record, seasons);
        }
        double[][] residuals = new double[record.length][];
        Arrays.setAll(residuals, hydro -> hydros.get(hydro).residuals(cycle, record[hydro]));
        return SeasonalCorrelation.of(residuals, seasons);
    }

    /** The record's noise vectors in the season of a stage position, one for each year that all hydros have. */
    double[][] historicalNoise(int stage) {
        if (samples.origin() != Provenance.Origin.FITTED_TO_HISTORY || hydros.isEmpty()) {
            return new double[0][];
        }
        int key = samples.keyByStage()[stage];
        int cycle = samples.cycleOf(key);
        int seasons = samples.cycles().get(cycle).size();
        double[][] record = samples.series().get(cycle);
        double[][] noise = new double[hydros.size()][];
        Arrays.setAll(noise, hydro -> hydros.get(hydro).noise(cycle, record[hydro]));
        return IntStream.iterate(samples.indexOf(key), period -> period < noise[0].length, period -> period + seasons)
                .mapToObj(period -> Arrays.stream(noise)
                        .mapToDouble(series -> series[period])
                        .toArray())
                .filter(vector -> Arrays.stream(vector).allMatch(Double::isFinite))
                .toArray(double[][]::new);
    }

    private boolean estimatesCorrelation() {
        return data.correlation() == null && !hydros.isEmpty() && (resolver.fitsAnything() || correlatesFlows());
    }

    private boolean correlatesFlows() {
        return data.settings().estimation().correlation() == CorrelationBasis.FLOWS;
    }

    private Provenance.Origin origin(boolean fitted, boolean given) {
        if (fitted) {
            return samples.origin();
        }
        return given ? Provenance.Origin.GIVEN : Provenance.Origin.NONE;
    }

    private void checkSettings(List<Finding> findings) {
        Estimation estimation = data.settings().estimation();
        SizeLimits.require(data.placeOf("estimation.max_order"), "lags", estimation.maxOrder(), SizeLimits.LAGS);
        boolean monthly = samples.cycles().stream().allMatch(cycle -> cycle.size() == MONTHS);
        if (resolver.fitsTerms() && estimation.annual() && !samples.byStage() && !monthly) {
            throw new InputException(
                    data.placeOf("estimation.order_selection"),
                    "pacf_annual needs twelve monthly seasons",
                    "Use pacf with these seasons.");
        }
        if (resolver.fitsTerms() && samples.byStage()) {
            findings.add(new Finding(
                    "ensemble-by-stage",
                    "the stages do not step from one defined season to the next,"
                            + " so the external inflows are fitted stage by stage, without lags"));
        }
        if (resolver.fitsAnything() && !data.inflows().annual().isEmpty()) {
            findings.add(new Finding(
                    "annual-terms-unused",
                    data.nameOf(CaseFile.INFLOW_ANNUAL)
                            + " is not used, because the statistics or the coefficients are fitted"));
        }
        if (samples.isEmpty()
                && data.hydros().stats().isEmpty()
                && !data.hydros().entities().isEmpty()) {
            findings.add(new Finding(
                    "no-inflow-model",
                    "there is neither an inflow history nor seasonal statistics, so every inflow is zero"));
        }
    }
}
