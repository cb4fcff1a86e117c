package org.afluente.internal.report.hindcast;

import java.util.List;
import java.util.function.IntFunction;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.study.Horizon;
import org.jspecify.annotations.Nullable;

/** Fits a case's model to ever more of its history, and scores it on what follows. No score depends on the thread count. */
public final class Hindcast {
    /** A year's starts are summed in this many parts however many threads there are, which fixes the order of the sums. */
    private static final int PARTS_OF_A_YEAR = 4;

    private final Horizon horizon;
    private final CaseData data;
    private final String flag;
    private final int hydros;
    private final Timeline timeline;
    private final Schedule schedule;
    private final int[] leads;

    /**
     * Refuses a case or a year that cannot be hindcast, before any fit.
     *
     * @param from the first year to judge, or null for the default
     * @param flag how users give that year, for messages
     */
    public Hindcast(CaseData data, @Nullable Integer from, String flag) {
        this.data = data;
        this.flag = flag;
        horizon = Horizon.of(data, RunOptions.NONE, RunOptions.Names.PLAIN);
        CaseChecks.requireFittedToHistory(horizon);
        hydros = data.hydros().entities().size();
        timeline = new Timeline(horizon.calendar(), horizon.history(), hydros);
        schedule = new Schedule(timeline, hydros, data.nameOfFittedHistory(), from, flag);
        leads = schedule.leads();
    }

    /** How many times {@link #run} reports progress: once for each start. */
    public int steps() {
        return (schedule.lastYear() + 1 - schedule.from()) * timeline.seasons();
    }

    /** {@code onStep} is called from several threads. */
    public HindcastFigures run(int threads, Runnable onStep) {
        return run(year -> Fold.before(year, data, timeline, schedule.hydrosIn(year), threads), threads, onStep);
    }

    /** {@code fitter} fits the years before the one that it is given. */
    HindcastFigures run(IntFunction<Fold> fitter, int threads, Runnable onStep) {
        double noiseBytes = 8.0 * Tally.SCENARIOS * timeline.seasons() * threads;
        double boardBytes = 600.0 * leads.length * (Schedule.YEARS_PER_FIT * PARTS_OF_A_YEAR + 2);
        SizeLimits.requireHeap(data.nameOf(CaseFile.HYDROS), "the hindcast", (noiseBytes + boardBytes) * hydros);
        Results results = new Results(horizon, timeline, schedule);
        List<Integer> fits = schedule.fits();
        // The longest fit comes first: what fails there is the case's fault, and what fails later is the short
        // record's.
        for (int fit = fits.size() - 1; fit >= 0; fit--) {
            int first = fits.get(fit);
            Fold fold = fit == fits.size() - 1 ? fitter.apply(first) : shorterFit(fitter, first);
            results.addWarnings(first, fold.findings());
            int years = Math.min(Schedule.YEARS_PER_FIT, schedule.lastYear() + 1 - first);
            List<Scoreboard> parts = Parallel.map(
                    years * PARTS_OF_A_YEAR,
                    threads,
                    part -> judge(fold, first + part / PARTS_OF_A_YEAR, part % PARTS_OF_A_YEAR, onStep));
            for (int year = 0; year < years; year++) {
                results.addYear(parts.subList(year * PARTS_OF_A_YEAR, (year + 1) * PARTS_OF_A_YEAR));
            }
        }
        return results.figures();
    }

    private Fold shorterFit(IntFunction<Fold> fitter, int year) {
        try {
            return fitter.apply(year);
        } catch (InputException | FailureException failure) {
            throw new InputException(
                    data.nameOf(CaseFile.INFLOW_HISTORY),
                    "the fit to the years before " + year + " fails, and those to more years do not",
                    failure.getMessage() + "\nTo leave it out, give " + flag + " " + (year + Schedule.YEARS_PER_FIT)
                            + ".");
        }
    }

    private Scoreboard judge(Fold fold, int year, int part, Runnable onStep) {
        int seasons = timeline.seasons();
        long vectors = (long) steps() * seasons * Tally.SCENARIOS;
        Forecaster forecaster = new Forecaster(fold, timeline, leads, data.settings(), vectors);
        Scoreboard board = new Scoreboard(hydros, leads.length);
        for (int season = part; season < seasons; season += PARTS_OF_A_YEAR) {
            forecaster.judge((year - timeline.firstYear()) * seasons + season, board);
            onStep.run();
        }
        return board;
    }
}
