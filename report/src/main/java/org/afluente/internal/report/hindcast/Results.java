package org.afluente.internal.report.hindcast;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.validation.WarningKind;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.report.verdict.ModelName;
import org.afluente.internal.study.Horizon;

/** Gathers a hindcast's years and warnings into its figures. */
final class Results {
    /** Enough to fill the lower tail of the 90% band by themselves. */
    private static final double MANY_ZEROS = 0.05;

    private final Horizon horizon;
    private final CaseData data;
    private final Timeline timeline;
    private final Schedule schedule;
    private final List<Entity> hydros;
    private final int[] leads;
    private final Scoreboard all;
    private final List<List<Tally>> yearsOfHydros = new ArrayList<>();
    private final List<List<Tally>> yearsOfSum = new ArrayList<>();
    /** By code and hydro. */
    private final Map<String, Finding> onFits = new LinkedHashMap<>();

    Results(Horizon horizon, Timeline timeline, Schedule schedule) {
        this.horizon = horizon;
        this.timeline = timeline;
        this.schedule = schedule;
        data = horizon.data();
        hydros = data.hydros().entities();
        leads = schedule.leads();
        all = new Scoreboard(hydros.size(), leads.length);
    }

    void addYear(List<Scoreboard> parts) {
        Scoreboard year = new Scoreboard(hydros.size(), leads.length);
        parts.forEach(year::add);
        all.add(year);
        yearsOfHydros.add(year.pooled(0, hydros.size()));
        yearsOfSum.add(year.pooled(hydros.size(), hydros.size() + 1));
    }

    /** Those to act on, of the fit to the years before this one. Most recur from fit to fit, and are kept once. */
    void addWarnings(int year, List<Finding> findings) {
        for (Finding finding : findings) {
            if (WarningKind.of(finding.code()) == WarningKind.ACTION) {
                String message = "fit to the years before " + year + ": " + finding.message();
                onFits.putIfAbsent(
                        finding.code() + " " + finding.hydroId(),
                        new Finding(finding.code(), message, finding.hydroId()));
            }
        }
    }

    HindcastFigures figures() {
        int count = hydros.size();
        List<HindcastFigures.Scores> ofHydros = scores(0, count);
        if (ofHydros.stream().allMatch(lead -> lead.values() == 0)) {
            throw new InputException(
                    data.nameOf(CaseFile.INFLOW_HISTORY),
                    "from " + schedule.from() + " on there is nothing to judge, only gaps and seasons that never moved"
                            + " in the fitted years",
                    "Give a history whose inflows vary, both before that year and after it.");
        }
        List<HindcastFigures.Scores> ofSum = scores(count, count + 1);
        List<HindcastFigures.Plant> plants = IntStream.range(0, count)
                .mapToObj(hydro -> new HindcastFigures.Plant(
                        hydros.get(hydro).id(), hydros.get(hydro).name(), scores(hydro, hydro + 1)))
                .toList();
        String model = describeModel();
        List<String> settings = data.reading().overrides().settings();
        return HindcastFigures.of(
                new HindcastFigures.Overview(
                        data.reading().caseName(),
                        timeline.periodName(),
                        timeline.firstYear(),
                        schedule.from(),
                        schedule.lastYear(),
                        schedule.fits().size(),
                        Tally.SCENARIOS,
                        settings,
                        ModelName.label(model, settings)),
                model,
                BandVerdict.of("single hydros", yearsOfHydros, notes(0, count, "the hydros' inflows")),
                ofHydros,
                count == 1
                        ? null
                        : new HindcastFigures.Total(
                                BandVerdict.of("their sum", yearsOfSum, notes(count, count + 1, "the sums")), ofSum),
                plants,
                warnings());
    }

    private List<HindcastFigures.Scores> scores(int firstSeries, int endSeries) {
        return IntStream.range(0, leads.length)
                .mapToObj(lead -> Tally.scores(leads[lead], all.at(firstSeries, endSeries, lead)))
                .toList();
    }

    /** On the inflows that were judged at lead 1, which are the same for any model. */
    private List<String> notes(int firstSeries, int endSeries, String what) {
        Tally judged = Tally.sumOf(all.at(firstSeries, endSeries, 0));
        long possible = (long) (endSeries - firstSeries) * judgedPeriods();
        List<String> notes = new ArrayList<>();
        if (judged.values() < possible) {
            notes.add(String.format(
                    Locale.ROOT,
                    "Of %s, %,d of %,d are left out: gaps, and seasons that never moved or had under %d values to fit.",
                    what,
                    possible - judged.values(),
                    possible,
                    Schedule.FEWEST_VALUES));
        }
        if (judged.shareOfZeros() >= MANY_ZEROS) {
            notes.add(String.format(
                    Locale.ROOT,
                    "Of %s, %.0f%% are zeros. They lie below the bands of a model that stays above a floor, however"
                            + " near it comes; the skill is the better guide.",
                    what,
                    100 * judged.shareOfZeros()));
        }
        return notes;
    }

    /** Up to the last in which any hydro has an inflow. */
    private int judgedPeriods() {
        int first = (schedule.from() - timeline.firstYear()) * timeline.seasons();
        int last = IntStream.range(first, timeline.periods())
                .filter(index -> IntStream.range(0, hydros.size())
                        .anyMatch(hydro -> !Double.isNaN(timeline.record(hydro)[index])))
                .max()
                .orElseThrow();
        return last + 1 - first;
    }

    private List<Finding> warnings() {
        return Stream.of(
                        data.reading().findings(),
                        horizon.history().findings(),
                        CaseChecks.unused(horizon, timeline),
                        IntStream.range(0, hydros.size())
                                .boxed()
                                .flatMap(this::ifNotJudgedThroughout)
                                .toList(),
                        onFits.values())
                .flatMap(findings -> findings.stream())
                .toList();
    }

    private Stream<Finding> ifNotJudgedThroughout(int hydro) {
        Entity entity = hydros.get(hydro);
        if (!schedule.isFitted(hydro, schedule.from())) {
            String when = schedule.fits().stream()
                    .filter(year -> schedule.isFitted(hydro, year))
                    .map(year -> "before " + year)
                    .findFirst()
                    .orElse("at all");
            return Stream.of(entity.warning(
                    "hindcast-short-record",
                    "is neither judged nor in the sum " + when + ", as a fit needs " + Schedule.FEWEST_VALUES
                            + " earlier values of every season"));
        }
        return Tally.sumOf(all.pooled(hydro, hydro + 1)).values() > 0
                ? Stream.of()
                : Stream.of(entity.warning(
                        "hindcast-not-judged",
                        "has no scores, as its inflow never moved in the fitted years or is not on record after them"));
    }

    private String describeModel() {
        Estimation estimation = data.settings().estimation();
        return ModelName.of(estimation, estimation.annual());
    }
}
