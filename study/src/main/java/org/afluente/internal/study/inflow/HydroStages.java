package org.afluente.internal.study.inflow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.PastInflows;
import org.afluente.internal.model.history.SuspectCode;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.validation.NoiseStatistics;

/**
 * One hydro's resolved model on the stages of a horizon, for its law to turn into the flat arrays of an equation.
 *
 * @param first the position at which the study starts
 * @param initialLags NaN where unknown; may be shorter than {@code lagCount}
 * @param lagKeys the keys in which the case gives its initial lags, for messages
 */
public record HydroStages(
        HydroModel model,
        StudyCalendar calendar,
        StageKeys keys,
        List<LagTransition> transitions,
        int first,
        int lagCount,
        double[] initialLags,
        PastInflows.OpenPeriod open,
        List<String> lagKeys) {
    /** The equation, from the initial state. */
    Dynamics dynamics(double[] base, NoiseTerm noise, double[] coefficients) {
        return new Dynamics(base, noise, coefficients, knownOrMeanLags(coefficients), open.weightedSum(), open.share());
    }

    /** The statistics at a position, which is negative before the study. */
    SeasonModel at(int position) {
        SeasonModel own = model.byStageId()
                .get(position < 0 ? position : calendar.stages().get(position).id());
        return own != null ? own : model.ofSeason(keys, keys.at(position));
    }

    private double[] knownOrMeanLags(double[] coefficients) {
        double[] lags = new double[lagCount];
        List<Integer> assumed = new ArrayList<>();
        for (int lag = 1; lag <= lagCount; lag++) {
            lags[lag - 1] = lag <= initialLags.length ? initialLags[lag - 1] : Double.NaN;
            if (Double.isNaN(lags[lag - 1])) {
                SeasonModel season = at(-lag);
                lags[lag - 1] = season.known() ? season.mean() : 0;
                if (isUsed(lag, coefficients)) {
                    assumed.add(lag);
                }
            } else if (isImplausible(lags[lag - 1], at(-lag)) && isUsed(lag, coefficients)) {
                model.warn(
                        "initial-lag-implausible",
                        "initial lag " + lag + " is " + Text.number(lags[lag - 1]) + ", in a season of mean "
                                + Text.number(at(-lag).mean()) + " and deviation " + Text.number(at(-lag).std())
                                + ". It is used; check " + String.join(", ", lagKeys)
                                + " and the history for a gap code or a wrong unit");
            }
        }
        if (!assumed.isEmpty()) {
            model.warn(
                    "initial-lags-assumed",
                    "initial lags " + Text.list(assumed) + " are in neither " + String.join(", ", lagKeys)
                            + " nor the history, so they start at the seasonal mean");
        }
        return lags;
    }

    /** Whether some stage of the study has a coefficient on this initial inflow, which is one lag older after each period. */
    boolean isUsed(int initialLag, double[] coefficients) {
        for (int position = first; position < calendar.stages().size(); position++) {
            boolean moves = calendar.defined() && calendar.cycle(position).equals(calendar.cycle(0));
            int lag = initialLag + (moves ? calendar.period(position) - calendar.period(0) : 0);
            if (lag >= 1 && lag <= lagCount && coefficients[position * lagCount + lag - 1] != 0) {
                return true;
            }
        }
        return false;
    }

    public EntityModel entityModel(int slot) {
        Dynamics dynamics = model.law().dynamics(this);
        int id = model.hydro().id();
        List<SeasonalStats> stats = new ArrayList<>();
        List<ArTerms> terms = new ArrayList<>();
        List<AnnualTerm> annual = new ArrayList<>();
        // A study of part of the year has lags in seasons without a stage. Its export needs their statistics too.
        for (int back = lagCount; back > 0; back--) {
            SeasonModel season = at(first - back);
            if (season.known() && !hasRowFor(first - back)) {
                stats.add(new SeasonalStats(id, -back, season.mean(), season.std()));
            }
        }
        // Negative ids count back from the study's first stage, so the case's own hold only where it starts.
        (first == 0 ? model.byStageId() : model.byStageId().tailMap(0)).forEach((stageId, stage) -> {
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

    /** Whether the study's rows give the statistics of this earlier position. */
    private boolean hasRowFor(int position) {
        SeasonModel season = at(position);
        Optional<SeasonModel> standIn = IntStream.range(first, transitions.size())
                .filter(stage -> keys.at(stage) == keys.at(position))
                .mapToObj(this::at)
                .findFirst();
        return first == 0
                ? standIn.isPresent() || model.byStageId().containsKey(position)
                : standIn.filter(own -> own.mean() == season.mean() && own.std() == season.std())
                        .isPresent();
    }

    /** On a large river a code such as -9999 is only a few deviations out. */
    private static boolean isImplausible(double flow, SeasonModel season) {
        double deviations = season.std() > 0 ? Math.abs(flow - season.mean()) / season.std() : 0;
        return deviations > NoiseStatistics.IMPLAUSIBLE
                || (deviations > NoiseStatistics.EXTREME && new SuspectCode(flow, 1).isSpelledAsCode());
    }
}
