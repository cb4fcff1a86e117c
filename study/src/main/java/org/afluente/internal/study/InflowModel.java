package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.LagSchedule;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.PastInflows.OpenPeriod;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.inflow.FitSample;
import org.afluente.internal.study.inflow.HydroChecks;
import org.afluente.internal.study.inflow.HydroModel;
import org.afluente.internal.study.inflow.HydroResolver;
import org.afluente.internal.study.inflow.HydroStages;
import org.afluente.internal.study.inflow.StageKeys;

/** The equations of all hydros over a horizon's whole case: given, fitted, or partly each. */
public final class InflowModel {
    private final CaseData data;
    private final FitSample samples;
    private final StageKeys keys;
    private final List<HydroModel> hydros;
    private final List<EntityModel> entities;
    private final List<LagTransition> transitions;

    private final Correlation correlation;
    private final List<Finding> findings = new ArrayList<>();

    public InflowModel(FittedModel fitted, Horizon horizon, InitialState initial, int threads) {
        data = horizon.whole();
        fitted.requireServes(data);
        if (!initial.start().equals(data.stages().get(0).start())) {
            throw new IllegalArgumentException(
                    "The initial state is that of " + initial.start() + ", not of the first stage");
        }
        samples = fitted.sample();
        StudyCalendar calendar = horizon.wholeCalendar();
        keys = new StageKeys(data, calendar, samples);
        correlation = fitted.correlation().over(data, keys);
        HydroResolver resolver = new HydroResolver(data, samples, keys);
        hydros = Parallel.map(
                fitted.hydros().size(),
                threads,
                index -> resolver.resolve(fitted.hydros().get(index)));
        int lagCount = hydros.stream()
                .mapToInt(hydro -> hydro.law().lagCount(hydro.byStageId().values()))
                .max()
                .orElse(0);
        transitions = LagSchedule.of(calendar, lagCount);
        entities = Parallel.map(hydros.size(), threads, index -> {
            HydroModel hydro = hydros.get(index);
            HydroChecks.check(hydro, index, samples);
            OpenPeriod open =
                    lagCount == 0 ? new OpenPeriod(0, 0) : initial.openPeriods().get(index);
            double[] lags = initial.lags().get(index);
            return new HydroStages(
                            hydro,
                            calendar,
                            keys,
                            transitions,
                            horizon.offset().first(),
                            lagCount,
                            lags,
                            open,
                            data.conditionsKeys())
                    .entityModel(index);
        });
        hydros.forEach(hydro -> findings.addAll(hydro.findings()));
        checkTruncation();
        if (lagCount > 0 && !calendar.defined()) {
            findings.add(new Finding(
                    "lags-frozen",
                    data.nameOf(CaseFile.STAGES) + " has no season_definitions, so, as in Cobre,"
                            + " the lags keep their initial values at every stage"));
        }
    }

    public List<EntityModel> entities() {
        return entities;
    }

    public List<LagTransition> transitions() {
        return transitions;
    }

    public Correlation correlation() {
        return correlation;
    }

    /** Each hydro's state before the case's first stage. */
    public double[][] newStates() {
        return entities.stream().map(hydro -> hydro.dynamics().newState()).toArray(double[][]::new);
    }

    List<Finding> findings() {
        return findings;
    }

    /** The noise of the record, at the resolution of a stage position: by hydro and period. Empty without a record. */
    public double[][] recordNoise(int stage) {
        if (samples.origin() != Provenance.Origin.FITTED_TO_HISTORY) {
            return new double[0][];
        }
        int cycle = keys.cycleOf(keys.at(stage));
        double[][] noise = new double[hydros.size()][];
        Arrays.setAll(
                noise, hydro -> hydros.get(hydro).noise(cycle, samples.series().get(cycle)[hydro]));
        return noise;
    }

    /**
     * The record's noise vectors in the season of a stage position, one for each year that all hydros have. There are
     * none under a law that would leave out the driest years, as it has no noise for them.
     */
    double[][] historicalNoise(int stage) {
        double[][] noise = recordNoise(stage);
        if (noise.length == 0 || !data.settings().estimation().noise().invertsEveryValue()) {
            return new double[0][];
        }
        int key = keys.at(stage);
        int seasons = samples.cycles().get(keys.cycleOf(key)).size();
        return IntStream.iterate(keys.indexOf(key), period -> period < noise[0].length, period -> period + seasons)
                .mapToObj(period -> Arrays.stream(noise)
                        .mapToDouble(series -> series[period])
                        .toArray())
                .filter(vector -> Arrays.stream(vector).allMatch(Double::isFinite))
                .toArray(double[][]::new);
    }

    private void checkTruncation() {
        long negative = entities.stream()
                .map(EntityModel::dynamics)
                .filter(hydro -> IntStream.range(0, hydro.base().length)
                        .mapToDouble(hydro.noiseTerm()::floor)
                        .anyMatch(floor -> floor < 0 && Double.isFinite(floor)))
                .count();
        if (data.settings().truncateInflows() && negative > 0) {
            findings.add(new Finding(
                    "truncation-not-affine",
                    "truncation cuts off the negative inflows of " + Text.count(negative, "hydro")
                            + " whose record has some, which is not affine in the lags;"
                            + " prefer penalty for modeling.inflow_non_negativity.method"));
        }
    }
}
