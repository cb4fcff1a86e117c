package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.validation.NoiseStatistics;

/** Judges a measurement alone, against the case's model with its lags at their means. */
public final class Judge {
    private static final int LAST_YEAR = 9999;
    private static final int QUARTER_DAYS = 92;
    private static final String CONFIRM =
            "Check its sign and its unit. If it is right, confirm it: --confirm, or the field confirmed of an Avro record.";

    private final StudyCalendar calendar;
    private final Map<Integer, Usual> byId = new HashMap<>();
    private final int longestDays;

    /**
     * A hydro's usual flows.
     *
     * @param means by stage position, like {@code stds}, and {@code effects}, which say how far one unit of noise moves the flow
     * @param lowest on record, and {@code lowestOfSeason} that by stage position; NaN without a record
     */
    private record Usual(
            Entity hydro, double[] means, double[] stds, double[] effects, double lowest, double[] lowestOfSeason) {
        /** Under this, a flow is more likely a slip of the sign. A hydro that has had negative flows may have more. */
        double signBound() {
            double low = Double.isNaN(lowest)
                    ? IntStream.range(0, means.length)
                            .mapToDouble(stage -> means[stage] - NoiseStatistics.EXTREME * effects[stage])
                            .min()
                            .orElseThrow()
                    : lowest;
            return Math.min(0, 2 * low);
        }
    }

    Judge(Prepared own) {
        calendar = own.horizon().calendar();
        History history = own.horizon().history();
        for (EntityModel hydro : own.study().description().entities(EntityClass.INFLOW)) {
            double[] ofSeason = IntStream.range(0, calendar.stages().size())
                    .mapToDouble(stage -> lowest(
                            history,
                            hydro,
                            calendar.cycle(stage),
                            calendar.period(stage),
                            calendar.cycle(stage).size()))
                    .toArray();
            double lowest = lowest(history, hydro, calendar.cycle(0), 0, 1);
            byId.put(
                    hydro.entity().id(),
                    new Usual(
                            hydro.entity(),
                            byStage(hydro, SeasonalStats::mean),
                            byStage(hydro, SeasonalStats::std),
                            effects(hydro),
                            lowest,
                            ofSeason));
        }
        longestDays = calendar.stages().stream()
                .mapToInt(stage -> Gauge.Span.of(stage).days())
                .reduce(QUARTER_DAYS, Math::max);
    }

    /** What is wrong with a measurement's hydro or dates. */
    public Optional<Fault> ofKey(Measurement measurement) {
        return ofKey(measurement, byId.keySet()).or(() -> ofLength(measurement));
    }

    /** The same for a value of any length, as a forecast's. */
    public static Optional<Fault> ofKey(Measurement measurement, Set<Integer> hydroIds) {
        if (!hydroIds.contains(measurement.hydroId())) {
            return Optional.of(Fault.Code.UNKNOWN_ENTITY.because(
                    "there is no hydro " + measurement.hydroId(),
                    "Use one of " + Text.list(new TreeSet<>(hydroIds)) + "."));
        }
        if (measurement.start().getYear() < 1 || measurement.end().getYear() > LAST_YEAR) {
            return badDates("a date is outside the years 1 to " + LAST_YEAR, "Correct the year.");
        }
        if (measurement.days() <= 0) {
            return badDates(
                    "the end, " + measurement.end() + ", is not after the start, " + measurement.start(),
                    "Give the first day after the period.");
        }
        return Optional.empty();
    }

    /** What is wrong with a value whatever the model. */
    public static Optional<Fault> ofSize(double value, Supplier<String> what) {
        if (!Double.isFinite(value)) {
            return Optional.of(Fault.Code.NOT_FINITE.because(what.get(), "Send a finite value, or none."));
        }
        return Math.abs(value) > NoiseStatistics.LARGEST_VALUE
                ? Optional.of(Fault.Code.OUT_OF_RANGE.because(
                        what.get() + ", which would overflow the lags", "Correct the value."))
                : Optional.empty();
    }

    private Optional<Fault> ofLength(Measurement measurement) {
        if (measurement.days() > longestDays) {
            return badDates(
                    "it covers " + Text.count(measurement.days(), "day") + ", from " + measurement.start() + " to "
                            + measurement.end(),
                    "Correct the dates: a measurement covers at most " + longestDays + " days.");
        }
        return Optional.empty();
    }

    /** What is wrong with a measurement, whatever the others are. */
    public Optional<Fault> of(Measurement measurement) {
        return ofKey(measurement)
                .or(() -> ofValue(measurement, Objects.requireNonNull(byId.get(measurement.hydroId()))));
    }

    /** Why a flow may have the wrong unit or sign, though no bound can tell it from a drought. */
    Optional<String> whyLow(int hydroId, int stage, double value) {
        Usual usual = Objects.requireNonNull(byId.get(hydroId));
        double lowest = usual.lowestOfSeason()[stage];
        if (value < Math.min(lowest, lowest / 10)) {
            return Optional.of("under " + (lowest > 0 ? "a tenth of " : "") + "its season's lowest on record, "
                    + Text.number(lowest));
        }
        return value != 0 && Math.abs(value) < usual.means()[stage] / 100
                ? Optional.of("under a hundredth of its season's mean, " + Text.number(usual.means()[stage]))
                : Optional.empty();
    }

    /** Why a flow whose own lags are not known is unusual: it lies over {@code limit} deviations from the mean. */
    Optional<String> whyFar(int hydroId, int stage, double value, double limit) {
        Usual usual = Objects.requireNonNull(byId.get(hydroId));
        return noise(usual, stage, value) > 0 && Math.abs(value - usual.means()[stage]) > limit * usual.stds()[stage]
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "over %.1f deviations from its season's mean, %s",
                        limit,
                        Text.number(usual.means()[stage])))
                : Optional.empty();
    }

    /** The position of the stage of its season that a measurement strays least from. */
    int stageLike(Measurement measurement) {
        Usual usual = Objects.requireNonNull(byId.get(measurement.hydroId()));
        return Collections.min(
                stagesLike(measurement),
                Comparator.comparingDouble(position -> noise(usual, position, measurement.valueM3s())));
    }

    private Optional<Fault> ofValue(Measurement measurement, Usual usual) {
        double value = measurement.valueM3s();
        Supplier<String> what =
                () -> usual.hydro().describe() + " has " + Text.number(value) + " m3/s from " + measurement.start();
        Optional<Fault> size = ofSize(value, what);
        if (size.isPresent() || measurement.confirmed()) {
            return size;
        }
        int stage = stageLike(measurement);
        // A day's flow strays further than a month's, but less than if the days were independent.
        double stageDays = Gauge.Span.of(calendar.stages().get(stage)).days();
        double bound =
                NoiseStatistics.IMPLAUSIBLE * Math.max(1, StrictMath.cbrt(stageDays / (double) measurement.days()));
        double noise = noise(usual, stage, value);
        if (noise > bound) {
            String distance = Double.isInfinite(noise)
                    ? "and its model has " + Text.number(usual.means()[stage]) + " without noise"
                    : "a noise of " + Text.number(noise) + " from its season's mean of "
                            + Text.number(usual.means()[stage]) + ", past the bound of " + Math.round(bound);
            return Optional.of(Fault.Code.IMPLAUSIBLE.because(what.get() + ", " + distance, CONFIRM));
        }
        return value < usual.signBound()
                ? Optional.of(Fault.Code.IMPLAUSIBLE.because(
                        what.get() + ", past the bound of " + Text.number(usual.signBound()) + " on negative flows",
                        CONFIRM))
                : Optional.empty();
    }

    /** The distance is taken in flow under any law: on a logarithm, a thousandfold slip would pass for a large flood. */
    private static double noise(Usual usual, int stage, double value) {
        double distance = Math.abs(value - usual.means()[stage]);
        return (float) value == (float) usual.means()[stage] ? 0 : distance / usual.effects()[stage];
    }

    /** The positions of the stages of its season or, if the case has none, of all. */
    private List<Integer> stagesLike(Measurement measurement) {
        LocalDate day = Continuation.middle(measurement.start(), measurement.end());
        List<Integer> all = IntStream.range(0, calendar.stages().size()).boxed().toList();
        List<Integer> alike = new ArrayList<>();
        for (SeasonCycle cycle : calendar.cycles()) {
            int period = cycle.periodOf(day);
            all.stream()
                    .filter(stage -> period != SeasonCycle.NO_PERIOD
                            && calendar.cycle(stage).equals(cycle)
                            && cycle.index(calendar.period(stage)) == cycle.index(period))
                    .forEach(alike::add);
        }
        return alike.isEmpty() ? all : alike;
    }

    /** Of the periods on record that lie a multiple of {@code step} from this one. */
    private static double lowest(History history, EntityModel hydro, SeasonCycle cycle, int period, int step) {
        double[] flows = history.isEmpty() ? new double[0] : history.by(cycle).values()[hydro.slot()];
        return IntStream.iterate(Math.floorMod(period, step), index -> index < flows.length, index -> index + step)
                .mapToDouble(index -> flows[index])
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
    }

    private double[] byStage(EntityModel hydro, Function<SeasonalStats, Double> figure) {
        Map<Integer, Double> byStageId =
                hydro.stats().stream().collect(Collectors.toMap(SeasonalStats::stageId, figure));
        return calendar.stages().stream()
                .mapToDouble(stage -> byStageId.getOrDefault(stage.id(), 0.0))
                .toArray();
    }

    /** A river that has always been dry in some season may flow in it, so such a season takes the largest of the others. */
    private double[] effects(EntityModel hydro) {
        double[] effects = IntStream.range(0, calendar.stages().size())
                .mapToDouble(hydro.dynamics().noiseTerm()::usualEffect)
                .toArray();
        double largest = Arrays.stream(effects).max().orElseThrow();
        return Arrays.stream(effects)
                .map(effect -> effect == 0 ? largest : effect)
                .toArray();
    }

    private static Optional<Fault> badDates(String problem, String fix) {
        return Optional.of(Fault.Code.BAD_DATES.because(problem, fix));
    }
}
