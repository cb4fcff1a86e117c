package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Limits;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.fit.ResidualCorrelation;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.history.InitialState;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Provenance;

/** The PAR model of all hydros: given, fitted, or partly each. */
final class InflowModel {
    private static final int MONTHS = 12;

    private final Samples samples;
    private final HydroResolver resolver;
    private final List<HydroModel> hydros;
    private final List<EntityModel> entities = new ArrayList<>();
    private final int lagCount;

    InflowModel(
            CaseData data,
            StudyCalendar calendar,
            History history,
            Samples samples,
            int threads,
            List<Finding> findings) {
        this.samples = samples;
        resolver = new HydroResolver(data, calendar, samples);
        checkSettings(data, findings);
        hydros = Parallel.map(data.hydros().entities().size(), threads, resolver::resolve);
        lagCount = hydros.stream().mapToInt(HydroModel::lagCount).max().orElse(0);
        StageArrays arrays = new StageArrays(calendar, samples, new InitialState(data, calendar, history), lagCount);
        entities.addAll(Parallel.map(hydros.size(), threads, index -> {
            HydroModel hydro = hydros.get(index);
            hydro.findings().addAll(HydroChecks.of(hydro, index, samples));
            return arrays.of(hydro, index, hydro.findings());
        }));
        hydros.forEach(hydro -> findings.addAll(hydro.findings()));
        if (lagCount > 0 && !calendar.defined()) {
            findings.add(
                    new Finding(
                            "lags-frozen",
                            data.nameOf(CaseFile.STAGES)
                                    + " has no season_definitions, so, as in Cobre, the lags keep their initial values at every stage"));
        }
    }

    List<EntityModel> entities() {
        return entities;
    }

    int lagCount() {
        return lagCount;
    }

    Provenance.Origin statisticsOrigin(CaseData data) {
        return origin(resolver.fitsStats(), !data.hydros().stats().isEmpty());
    }

    Provenance.Origin coefficientsOrigin(CaseData data) {
        return origin(resolver.fitsTerms(), data.inflows().autoregression() != null);
    }

    Provenance.Origin correlationOrigin(CaseData data) {
        return origin(data.correlation() == null && estimatesCorrelation(), data.correlation() != null);
    }

    /** The correlation of the fit's residuals; none where nothing was fitted. */
    Correlation residualCorrelation(List<Stage> stages) {
        if (!estimatesCorrelation()) {
            return Correlation.NONE;
        }
        SortedMap<String, double[][]> matrices = new TreeMap<>();
        SortedMap<Integer, String> schedule = new TreeMap<>();
        int largestKey = samples.cycles().stream()
                .flatMap(List::stream)
                .max(Integer::compare)
                .orElse(0);
        String format = (samples.byStage() ? "stage" : "season") + "_%0"
                + Integer.toString(largestKey).length() + "d";
        for (int index = 0; index < samples.cycles().size(); index++) {
            int cycle = index;
            ResidualCorrelation residuals = ResidualCorrelation.of(
                    samples.series().get(cycle),
                    hydros.stream()
                            .map(hydro -> hydro.forResiduals().get(cycle))
                            .toList());
            matrices.putIfAbsent(Correlation.DEFAULT_PROFILE, residuals.pooled());
            residuals
                    .bySeasonIndex()
                    .forEach((season, matrix) -> matrices.put(
                            String.format(
                                    Locale.ROOT,
                                    format,
                                    samples.cycles().get(cycle).get(season)),
                            matrix));
        }
        for (int position = 0; position < stages.size(); position++) {
            String name = String.format(Locale.ROOT, format, samples.keyByStage()[position]);
            if (matrices.containsKey(name)) {
                schedule.put(stages.get(position).id(), name);
            }
        }
        List<Correlation.Member> members = hydros.stream()
                .map(hydro ->
                        new Correlation.Member(EntityClass.INFLOW, hydro.hydro().id()))
                .toList();
        List<Correlation.Profile> profiles = new ArrayList<>();
        matrices.forEach((name, matrix) -> profiles.add(new Correlation.Profile(
                name, List.of(new Correlation.Group(Correlation.DEFAULT_PROFILE, members, matrix)))));
        return new Correlation(profiles, schedule);
    }

    /** The record's noise vectors in the season of a stage position, one for each year that all hydros have. */
    double[][] historicalNoise(int stage) {
        if (samples.origin() != Provenance.Origin.FITTED_TO_HISTORY || hydros.isEmpty()) {
            return new double[0][];
        }
        int key = samples.keyByStage()[stage];
        int cycle = samples.cycleOf(key);
        int seasons = samples.cycles().get(cycle).size();
        double[][] noise = new double[hydros.size()][];
        Arrays.setAll(
                noise,
                hydro -> hydros.get(hydro)
                        .cycles()
                        .get(cycle)
                        .noise(samples.series().get(cycle)[hydro]));
        return IntStream.iterate(samples.indexOf(key), period -> period < noise[0].length, period -> period + seasons)
                .mapToObj(period -> Arrays.stream(noise)
                        .mapToDouble(series -> series[period])
                        .toArray())
                .filter(vector -> Arrays.stream(vector).allMatch(Double::isFinite))
                .toArray(double[][]::new);
    }

    private boolean estimatesCorrelation() {
        return !hydros.isEmpty() && (resolver.fitsStats() || resolver.fitsTerms());
    }

    private Provenance.Origin origin(boolean fitted, boolean given) {
        if (fitted) {
            return samples.origin();
        }
        return given ? Provenance.Origin.GIVEN : Provenance.Origin.NONE;
    }

    private void checkSettings(CaseData data, List<Finding> findings) {
        Estimation estimation = data.settings().estimation();
        Limits.require(
                data.nameOf(CaseFile.CONFIG) + ", estimation.max_order", "lags", estimation.maxOrder(), Limits.LAGS);
        boolean monthly = samples.cycles().stream().allMatch(cycle -> cycle.size() == MONTHS);
        if (resolver.fitsTerms() && estimation.annual() && !samples.byStage() && !monthly) {
            throw new InputException(
                    data.nameOf(CaseFile.CONFIG) + ", estimation.order_selection",
                    "pacf_annual needs twelve monthly seasons",
                    "Use pacf with these seasons.");
        }
        if (resolver.fitsTerms() && samples.byStage()) {
            findings.add(
                    new Finding(
                            "ensemble-by-stage",
                            "the stages do not step from one defined season to the next, so the external inflows are fitted stage by stage, without lags"));
        }
        if (!resolver.usesGivenAnnualTerms() && !data.inflows().annual().isEmpty()) {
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
