package org.afluente.internal.edition.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.edition.Conditioning;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.edition.Gauge;
import org.afluente.internal.edition.HydroGroup;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForecastBand;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InflowModel;
import org.jspecify.annotations.Nullable;

/** Walks a forecast's members through an edition's stages, each on its own lags, and finds the noise that follows them. */
public final class ForecastWalk {

    /** No draw lies further out than this many deviations, in practice. */
    private static final double FARTHEST_DRAW = 8;

    /** One draw in twenty lies further out than this. */
    private static final double USUAL_DRAW = 2;

    /** Says why a hydro's mean forecast, or its noise, may be a slip. The position is that in the case. */
    public interface Doubt {
        Optional<String> on(EntityModel hydro, int position, double meanM3s, double shift, double scale);
    }

    private final StagedForecast forecast;
    private final double spread;
    private final Horizon horizon;
    private final InflowModel model;
    private final Doubt doubt;
    private final List<EntityModel> hydros;
    private final List<EntityModel> slots;
    private final boolean truncates;

    /** By hydro and member. */
    private final double[][][] states;

    private final List<Stage> stages = new ArrayList<>();
    private final List<NoiseShift> shifts = new ArrayList<>();
    private final Map<Integer, ForecastBand> bands = new TreeMap<>();
    private final List<Flaw> flaws;
    private final List<Finding> warnings = new ArrayList<>();

    private ForecastWalk(
            StagedForecast forecast, double spread, Horizon horizon, InflowModel model, double[][] start, Doubt doubt) {
        this.forecast = forecast;
        this.spread = spread;
        this.horizon = horizon;
        this.model = model;
        this.doubt = doubt;
        hydros = model.entities();
        slots = Stream.concat(hydros.stream(), EntityModel.slots(horizon.loadsAndNcs()).stream())
                .toList();
        truncates = horizon.data().settings().truncateInflows();
        states = Arrays.stream(start)
                .map(state ->
                        Stream.generate(state::clone).limit(forecast.members()).toArray(double[][]::new))
                .toArray(double[][][]::new);
        flaws = new ArrayList<>(forecast.flaws());
    }

    /**
     * @param spread the scale of a lone member's noise
     * @param start each hydro's state before the horizon's first stage, which is left as it is
     */
    public static FollowedForecast of(
            Forecast forecast, double spread, Horizon horizon, InflowModel model, double[][] start, Doubt doubt) {
        if (forecast.isEmpty()) {
            return FollowedForecast.NONE;
        }
        StagedForecast staged = new StagedForecast(
                forecast,
                horizon.stages().stream().map(Gauge.Span::of).toList(),
                model.entities().stream().map(hydro -> hydro.entity().id()).collect(Collectors.toSet()));
        return new ForecastWalk(staged, spread, horizon, model, start, doubt).walk();
    }

    private FollowedForecast walk() {
        int last = horizon.stages().size() - 1;
        while (last >= 0 && Arrays.stream(cells(last)).allMatch(Objects::isNull)) {
            last--;
        }
        IntStream.rangeClosed(0, last).forEach(this::step);
        flaws.stream()
                .limit(1)
                .forEach(flaw -> warnings.add(new Finding(
                        "forecast-not-followed",
                        "part of the forecast is left out: " + flaw.placed().problem())));
        if (stages.isEmpty() && flaws.isEmpty()) {
            warnings.add(new Finding(
                    "forecast-unused",
                    "the forecast has no value for any of the edition's stages, so it is not followed"));
        }
        Settings settings = horizon.data().settings();
        Phase first = Phase.TRAINING.trajectories(settings) > 0 ? Phase.TRAINING : Phase.SIMULATION;
        if (!stages.isEmpty() && first.source(settings).inflow().replays()) {
            warnings.add(new Finding(
                    "forecast-replayed",
                    "the " + first.label() + " passes replay "
                            + first.source(settings).inflow().label()
                            + " inflows, which follow no forecast. Draw them in_sample or out_of_sample."));
        }
        List<Integer> ids = hydros.stream()
                .filter(hydro -> bands.containsKey(hydro.slot()))
                .map(hydro -> hydro.entity().id())
                .sorted()
                .toList();
        return new FollowedForecast(forecast.members(), ids, stages, shifts, bands, flaws, forecast.unused(), warnings);
    }

    private StagedForecast.@Nullable Cell[] cells(int stage) {
        return hydros.stream()
                .map(hydro -> forecast.at(hydro.entity().id(), stage))
                .toArray(StagedForecast.Cell[]::new);
    }

    private void step(int stage) {
        StagedForecast.@Nullable Cell[] cells = cells(stage);
        NoiseShift noise = noise(stage, cells);
        if (overflows(noise)) {
            int widest = IntStream.range(0, cells.length)
                    .filter(slot -> cells[slot] != null)
                    .boxed()
                    .max(Comparator.comparingDouble(slot -> Math.abs(noise.shift()[slot]) + noise.scale()[slot]))
                    .orElse(-1);
            if (widest >= 0) {
                flaws.add(overflow(widest, noise, Objects.requireNonNull(cells[widest])));
                Arrays.fill(cells, null);
                advance(noise(stage, cells), cells);
                return;
            }
        }
        if (Arrays.stream(cells).anyMatch(Objects::nonNull)) {
            stages.add(horizon.stages().get(stage));
        }
        if (IntStream.range(0, slots.size()).anyMatch(noise::moves)) {
            shifts.add(noise);
        }
        advance(noise, cells);
    }

    private NoiseShift noise(int stage, StagedForecast.@Nullable Cell[] cells) {
        double[] shift = new double[slots.size()];
        double[] scale = new double[slots.size()];
        Arrays.fill(shift, Double.NaN);
        double[] noise = new double[forecast.members()];
        for (int slot = 0; slot < cells.length; slot++) {
            StagedForecast.Cell cell = cells[slot];
            if (cell != null) {
                Dynamics dynamics = hydros.get(slot).dynamics();
                for (int member = 0; member < noise.length; member++) {
                    noise[member] = Conditioning.noiseOf(
                            dynamics, position(stage), cell.valuesM3s()[member], states[slot][member]);
                }
                // So that the order of the members cannot change a bit.
                Arrays.sort(noise);
                shift[slot] = Vectors.sum(noise) / noise.length + 0.0;
                scale[slot] = noise.length == 1 ? spread : deviation(noise, shift[slot]);
            }
        }
        List<HydroGroup> groups = HydroGroup.at(horizon.stages().get(stage), model.correlation(), slots);
        double[] otherShifts = Conditioning.shifts(groups, shift);
        double[] otherScales = Conditioning.scales(groups, shift, scale);
        for (int slot = 0; slot < shift.length; slot++) {
            if (Double.isNaN(shift[slot])) {
                shift[slot] = otherShifts[slot];
                scale[slot] = otherScales[slot];
            }
        }
        return new NoiseShift(stage, shift, scale);
    }

    private boolean overflows(NoiseShift noise) {
        return hydros.stream()
                .anyMatch(hydro -> !(Math.abs(drawn(hydro, noise, FARTHEST_DRAW)) <= NoiseStatistics.LARGEST_VALUE));
    }

    /** The inflow of a pass that draws this, as the mean over the members' lags. */
    private double drawn(EntityModel hydro, NoiseShift noise, double draw) {
        int position = position(noise.stage());
        Dynamics dynamics = hydro.dynamics();
        double shock =
                dynamics.noiseTerm().shock(position, noise.shift()[hydro.slot()] + draw * noise.scale()[hydro.slot()]);
        double sum = 0;
        for (double[] state : states[hydro.slot()]) {
            sum += dynamics.realiseShock(position, shock, state, truncates);
        }
        return sum / forecast.members();
    }

    private Flaw overflow(int slot, NoiseShift noise, StagedForecast.Cell cell) {
        return new Flaw(
                cell.source(),
                Fault.Code.IMPLAUSIBLE.because(
                        hydros.get(slot).entity().describe() + " from "
                                + horizon.stages().get(noise.stage()).start()
                                + " has a noise of " + Text.number(noise.shift()[slot]) + " with a deviation of "
                                + Text.number(noise.scale()[slot]) + ", at which inflows would overflow",
                        "Check the members' signs and units, and --forecast-spread."));
    }

    /** Moves every member's lags on, with its own values and, for the other hydros, the inflow at the noise's shift. */
    private void advance(NoiseShift noise, StagedForecast.@Nullable Cell[] cells) {
        int stage = noise.stage();
        int position = position(stage);
        double[] sums = new double[forecast.members()];
        boolean hasAll = Arrays.stream(cells).anyMatch(Objects::nonNull);
        for (EntityModel hydro : hydros) {
            int slot = hydro.slot();
            Dynamics dynamics = hydro.dynamics();
            StagedForecast.Cell cell = cells[slot];
            boolean fixed = dynamics.isDeterministic(position);
            double shock = dynamics.noiseTerm().shock(position, noise.shift()[slot]);
            boolean departs = false;
            double[] reach = cell != null && dynamics.noiseTerm().scalesLags()
                    ? new double[] {drawn(hydro, noise, -USUAL_DRAW), drawn(hydro, noise, USUAL_DRAW)}
                    : null;
            for (int member = 0; member < sums.length; member++) {
                double[] state = states[slot][member];
                double value = cell == null || fixed
                        ? dynamics.realiseShock(position, shock, state, truncates)
                        : followed(dynamics, position, cell.valuesM3s()[member], state);
                departs |= cell != null && (float) value != (float) cell.valuesM3s()[member];
                dynamics.advance(model.transitions().get(position), value, state);
                sums[member] += value;
            }
            hasAll &= cell != null || fixed;
            if (cell != null) {
                band(slot).set(stage, cell.valuesM3s().clone());
                warn(hydro, noise, departs, reach);
            }
        }
        if (hasAll) {
            band(hydros.size()).set(stage, sums);
        }
    }

    /** What a pass has in place of a member's value, which truncation or the law may not allow. */
    private double followed(Dynamics dynamics, int position, double value, double[] state) {
        return Double.isNaN(dynamics.invert(EntityClass.INFLOW, position, value, state))
                ? dynamics.realise(position, Conditioning.noiseOf(dynamics, position, value, state), state, truncates)
                : Math.max(value, truncates ? 0 : Double.NEGATIVE_INFINITY);
    }

    /** {@code reach} is the lowest and the highest inflow that passes will usually have, under a skewed law. */
    private void warn(EntityModel hydro, NoiseShift noise, boolean departs, double @Nullable [] reach) {
        int slot = hydro.slot();
        int position = position(noise.stage());
        double mean = band(slot).mean()[noise.stage()];
        double low = band(slot).low()[noise.stage()];
        double high = band(slot).high()[noise.stage()];
        double floor = hydro.dynamics().noiseTerm().floor(position);
        BiConsumer<String, String> warn = (code, why) -> warnings.add(hydro.entity()
                .warning(
                        code,
                        "the forecast of " + Text.number(low) + (low < high ? " to " + Text.number(high) : "")
                                + " m3/s from "
                                + horizon.stages().get(noise.stage()).start() + " " + why));
        if (departs) {
            warn.accept(
                    "forecast-not-followed",
                    hydro.dynamics().isDeterministic(position)
                            ? "is not followed, as the model has no noise in that season"
                            : truncates
                                    ? "has a negative value, which truncation raises to zero"
                                    : "has a value " + Conditioning.withoutNoise(hydro.dynamics()));
        } else if (low < high
                && reach != null
                && (reach[0] < Math.min(floor, low) || reach[1] > high + 2 * (high - low))) {
            warn.accept(
                    "forecast-wide",
                    "gives scenarios from about " + Text.number(reach[0]) + " to " + Text.number(reach[1])
                            + ", as a member near zero, or far from the rest, widens skewed noise. Check the fan in the report.");
        } else {
            doubt.on(hydro, position, mean, noise.shift()[slot], noise.scale()[slot])
                    .ifPresent(why -> warn.accept("extreme-forecast", why));
        }
    }

    private ForecastBand band(int slot) {
        return bands.computeIfAbsent(
                slot, none -> ForecastBand.empty(horizon.stages().size()));
    }

    private int position(int stage) {
        return horizon.offset().first() + stage;
    }

    private static double deviation(double[] values, double mean) {
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return Math.sqrt(squares / values.length);
    }
}
