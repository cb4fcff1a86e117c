package org.afluente.internal.model.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.LagSchedule;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.fit.MultiplicativeSeason;
import org.afluente.internal.model.fit.SeasonModel;
import org.afluente.internal.model.history.InitialState;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;

/** Turns a hydro's standardised model into the flat arrays of its equation. */
final class StageArrays {
    private final StudyCalendar calendar;
    private final FitData samples;
    private final InitialState initial;
    private final int lagCount;
    private final int[] keyBeforeStudy;
    private final List<LagTransition> transitions;

    StageArrays(StudyCalendar calendar, FitData samples, InitialState initial, int lagCount) {
        this.calendar = calendar;
        this.samples = samples;
        this.initial = initial;
        this.lagCount = lagCount;
        transitions = LagSchedule.of(calendar, lagCount);
        keyBeforeStudy = IntStream.rangeClosed(0, lagCount)
                .map(back -> samples.byStage() ? Stage.NO_SEASON : calendar.seasonBeforeStudy(back))
                .toArray();
    }

    EntityModel of(HydroModel model, int slot, List<Finding> findings) {
        InitialState.OpenPeriod open = lagCount == 0 ? new InitialState.OpenPeriod(0, 0) : initial.openPeriod(slot);
        Dynamics dynamics = model.multiplicative().isEmpty()
                ? additive(model, slot, open, findings)
                : multiplicative(model, slot, open, findings);
        return entityModel(model, slot, dynamics);
    }

    private Dynamics multiplicative(HydroModel model, int slot, InitialState.OpenPeriod open, List<Finding> findings) {
        IntFunction<MultiplicativeSeason> season = key -> model.multiplicativeSeason(samples, key);
        MultiplicativeStages stages = new MultiplicativeStages(
                calendar.stages(),
                transitions,
                Arrays.stream(samples.keyByStage()).mapToObj(season).toList(),
                Arrays.stream(keyBeforeStudy).skip(1).mapToObj(season).toList());
        double[] base = new double[transitions.size()];
        double[] coefficients = new double[base.length * lagCount];
        stages.fill(base, coefficients, open.share());
        double[] lags = initialLags(model, slot, coefficients, findings);
        Dynamics dynamics = new Dynamics(base, stages.law(), coefficients, lags, open.weightedSum(), open.share());
        findings.addAll(stages.warnings(model.hydro(), dynamics, lag -> isUsed(lag, coefficients)));
        return dynamics;
    }

    private Dynamics additive(HydroModel model, int slot, InitialState.OpenPeriod open, List<Finding> findings) {
        List<Stage> stages = calendar.stages();
        double[] base = new double[stages.size()];
        double[] sigma = new double[stages.size()];
        double[] coefficients = new double[stages.size() * lagCount];
        SeasonModel[] timeline = IntStream.range(-lagCount, stages.size())
                .mapToObj(position -> at(model, position))
                .toArray(SeasonModel[]::new);
        Set<Integer> dropped = new TreeSet<>();
        for (int position = 0; position < stages.size(); position++) {
            SeasonModel stage = model.byStageId().get(stages.get(position).id());
            if (stage == null) {
                continue;
            }
            base[position] = stage.mean();
            sigma[position] = stage.std() * stage.ratio();
            for (int lag = 1; lag <= lagCount; lag++) {
                SeasonModel earlier = timeline[lagCount + position - lag];
                double psi = stage.psi(lag, earlier.std());
                coefficients[position * lagCount + lag - 1] = psi;
                base[position] -= earlier.known() ? psi * earlier.mean() : 0;
                if (!earlier.known() && lag <= stage.phi().length) {
                    dropped.add(stages.get(position).id());
                }
            }
        }

        Entity hydro = model.hydro();
        if (!dropped.isEmpty()) {
            findings.add(hydro.warning(
                    "lag-statistics-missing",
                    "stages " + Text.list(dropped)
                            + " lose lag terms that reach seasons without statistics;"
                            + " give those as rows with negative stage ids"));
        }
        double[] lags = initialLags(model, slot, coefficients, findings);
        return new Dynamics(base, sigma, coefficients, lags, open.weightedSum(), open.share());
    }

    /** The statistics at a position, which is negative before the study. */
    private SeasonModel at(HydroModel model, int position) {
        SeasonModel own = model.byStageId()
                .get(position < 0 ? position : calendar.stages().get(position).id());
        return own != null
                ? own
                : model.ofSeason(samples, position < 0 ? keyBeforeStudy[-position] : samples.keyByStage()[position]);
    }

    private double[] initialLags(HydroModel model, int slot, double[] coefficients, List<Finding> findings) {
        Entity hydro = model.hydro();
        double[] lags = new double[lagCount];
        List<Integer> assumed = new ArrayList<>();
        for (int lag = 1; lag <= lagCount; lag++) {
            lags[lag - 1] = initial.lag(slot, lag);
            if (Double.isNaN(lags[lag - 1])) {
                SeasonModel season = at(model, -lag);
                lags[lag - 1] = season.known() ? season.mean() : 0;
                if (isUsed(lag, coefficients)) {
                    assumed.add(lag);
                }
            }
        }
        if (!assumed.isEmpty()) {
            findings.add(
                    hydro.warning(
                            "initial-lags-assumed",
                            "initial lags " + Text.list(assumed)
                                    + " are in neither past_inflows, recent_observations nor the history, so they start at the seasonal mean"));
        }
        return lags;
    }

    /** Whether some stage has a coefficient on this initial inflow, which is one lag older after each period. */
    private boolean isUsed(int initialLag, double[] coefficients) {
        for (int position = 0; position < calendar.stages().size(); position++) {
            boolean moves = calendar.defined() && calendar.cycle(position).equals(calendar.cycle(0));
            int lag = initialLag + (moves ? calendar.period(position) - calendar.period(0) : 0);
            if (lag >= 1 && lag <= lagCount && coefficients[position * lagCount + lag - 1] != 0) {
                return true;
            }
        }
        return false;
    }

    private EntityModel entityModel(HydroModel model, int slot, Dynamics dynamics) {
        int id = model.hydro().id();
        List<SeasonalStats> stats = new ArrayList<>();
        List<ArTerms> terms = new ArrayList<>();
        List<AnnualTerm> annual = new ArrayList<>();
        // A study of part of the year has lags in seasons without a stage. Its export needs their statistics too.
        for (int back = lagCount; back > 0; back--) {
            int key = keyBeforeStudy[back];
            SeasonModel season = at(model, -back);
            if (season.known()
                    && !model.byStageId().containsKey(-back)
                    && Arrays.stream(samples.keyByStage()).noneMatch(used -> used == key)) {
                stats.add(new SeasonalStats(id, -back, season.mean(), season.std()));
            }
        }
        model.byStageId().forEach((stageId, stage) -> {
            stats.add(new SeasonalStats(id, stageId, stage.mean(), stage.std()));
            if (stage.phi().length > 0 && stage.std() > 0) {
                terms.add(new ArTerms(id, stageId, stage.phi(), stage.ratio()));
            }
            if (stage.hasAnnualTerm()) {
                annual.add(new AnnualTerm(id, stageId, stage.alpha(), stage.annualMean(), stage.annualStd()));
            }
        });
        stats.sort(Comparator.comparingInt(SeasonalStats::stageId));
        return new EntityModel(model.hydro(), slot, dynamics, new double[0][], stats, terms, annual);
    }
}
