package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.edition.forecast.FollowedForecast;
import org.afluente.internal.edition.forecast.ForecastWalk;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.PastInflows;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InflowModel;
import org.afluente.internal.study.InitialState;
import org.afluente.internal.study.Study;
import org.jspecify.annotations.Nullable;

/** A fitted case, from which any edition is made without a fit or a factoring. For one thread. */
public final class RollingCase {
    private final Prepared own;
    private final HorizonRule rule;
    private final double spread;
    private final int threads;
    private final Continuation stages;
    private final List<EntityModel> hydros;
    private final InitialState initial;
    private final Judge judge;
    private @Nullable RecordedNoise recorded;

    public RollingCase(Prepared own, HorizonRule rule, int threads) {
        this(own, rule, 0, threads);
    }

    /** {@code spread} is the scale of the noise about a forecast of one member. */
    public RollingCase(Prepared own, HorizonRule rule, double spread, int threads) {
        CaseData data = own.horizon().data();
        if (data.calendar().graph() != null) {
            throw new InputException(
                    data.nameOf(CaseFile.STAGES),
                    "a study with nodes or enumerated passes has no editions, since its graph holds for these stages only",
                    "Publish the case that has the new stages and values, under the same name.");
        }
        this.spread = spread;
        this.own = own;
        this.rule = rule;
        this.threads = threads;
        stages = new Continuation(data, own.horizon().calendar(), rule);
        hydros = own.study().description().entities(EntityClass.INFLOW);
        initial = InitialState.of(own.model(), own.horizon(), threads);
        judge = new Judge(own);
    }

    public Prepared own() {
        return own;
    }

    public String name() {
        return own.study().description().study();
    }

    public HorizonRule rule() {
        return rule;
    }

    public double spread() {
        return spread;
    }

    public Judge judge() {
        return judge;
    }

    /** Refuses now a case whose horizon could not move on when its time came. */
    public void requireEndless() {
        stages.requireEndless();
        if (rule == HorizonRule.MOVING && !own.study().description().observed().isEmpty()) {
            // The windows of history differ for each season that an edition starts in.
            LocalDate aYearOn = initial.start().plusYears(1);
            for (int first = 1; stages.stage(first).start().isBefore(aYearOn); first++) {
                horizonFrom(first);
            }
        }
    }

    public Measurements newMeasurements() {
        return new Measurements(stages, hydros);
    }

    public Known known(Measurements measurements) {
        return new Known(
                lagSpans().stream().map(measurements::means).toArray(double[][]::new),
                openSpan().map(measurements::means).orElse(new double[0]),
                closedSpans(measurements).stream().map(measurements::means).toArray(double[][]::new));
    }

    /** Whether a measurement ends before all that an edition reads. */
    public boolean isBeforeLags(Measurement measurement) {
        List<Gauge.Span> lags = lagSpans();
        return !measurement
                .end()
                .isAfter(
                        lags.isEmpty()
                                ? initial.start()
                                : lags.get(lags.size() - 1).start());
    }

    /** There must be a stage left. What is flawed in the forecast is left out, with a warning. */
    public Edition edition(Known known, Forecast forecast) {
        int first = known.stages().length;
        Horizon horizon = horizonFrom(first);
        List<Measurement> lags = new ArrayList<>();
        InflowModel model = new InflowModel(own.model(), horizon, corrected(known, lags), threads);
        double[][] states = model.newStates();
        List<PastStage> past = new ArrayList<>();
        for (int position = 0; position < first; position++) {
            past.add(PastStage.close(position, known.stages()[position], horizon, model, states));
        }
        recorded = recorded == null ? new RecordedNoise(horizon, model) : recorded;
        double limit = recorded.largest(NoiseStatistics.EXTREME);
        FollowedForecast followed = ForecastWalk.of(
                forecast, spread, horizon, model, states, EditionChecks.ofForecast(judge, stages::template, limit));
        Study study = new Study(own.model(), horizon, model, states, digest(first, states), followed.shifts(), threads);
        Drift drift = drift(past);
        List<Finding> warnings = new ArrayList<>(drift.warnings());
        warnings.addAll(EditionChecks.of(horizon, model, past, judge, stages::template));
        warnings.addAll(EditionChecks.ofLags(lags, horizon.data().hydros().entities(), judge, limit));
        warnings.addAll(followed.warnings());
        return new Edition(
                new Prepared(own.model(), horizon, study, followed.bands()), past, lags, followed, drift, warnings);
    }

    /** That of some consecutive stages of an edition's past. */
    public Drift drift(List<PastStage> past) {
        return Drift.of(past, own.horizon().data().hydros().entities(), Objects.requireNonNull(recorded));
    }

    /** The stretches of days for which an edition reads the measurements. */
    List<Gauge.Span> spans(Measurements measurements) {
        return Stream.of(lagSpans().stream(), openSpan().stream(), closedSpans(measurements).stream())
                .flatMap(spans -> spans)
                .toList();
    }

    private Horizon horizonFrom(int first) {
        Horizon horizon = own.horizon();
        if (first == 0) {
            return horizon;
        }
        CaseData whole = stages.caseFor(first);
        try {
            return Horizon.from(first, whole, horizon.history(), horizon.options(), horizon.names());
        } catch (InputException e) {
            throw e.adding("That is for the edition from " + stages.stage(first).start()
                    + (rule == HorizonRule.MOVING ? "; --horizon fixed would keep the study's end date." : "."));
        }
    }

    private List<Gauge.Span> closedSpans(Measurements measurements) {
        return IntStream.range(0, measurements.closed())
                .mapToObj(stages::stage)
                .map(Gauge.Span::of)
                .toList();
    }

    private List<Gauge.Span> lagSpans() {
        return IntStream.rangeClosed(1, lagCount()).mapToObj(this::periodBefore).toList();
    }

    private Optional<Gauge.Span> openSpan() {
        return Optional.of(new Gauge.Span(periodBefore(0).start(), initial.start()))
                .filter(span -> lagCount() > 0 && span.days() > 0);
    }

    private Gauge.Span periodBefore(int back) {
        StudyCalendar calendar = own.horizon().calendar();
        int period = calendar.period(0) - back;
        return new Gauge.Span(calendar.cycle(0).start(period), calendar.cycle(0).end(period));
    }

    private int lagCount() {
        return hydros.isEmpty() ? 0 : hydros.get(0).dynamics().lagCount();
    }

    /** {@code changes} receives what differs from the case's. */
    private InitialState corrected(Known known, List<Measurement> changes) {
        List<double[]> lags = initial.lags().stream().map(double[]::clone).toList();
        List<PastInflows.OpenPeriod> open = new ArrayList<>(initial.openPeriods());
        double openShare = (double) openSpan().map(Gauge.Span::days).orElse(0)
                / periodBefore(0).days();
        for (int hydro = 0; hydro < lags.size(); hydro++) {
            int id = hydros.get(hydro).entity().id();
            for (int lag = 0; lag < known.lags().length; lag++) {
                double value = known.lags()[lag][hydro];
                if (!Double.isNaN(value) && value != lags.get(hydro)[lag]) {
                    lags.get(hydro)[lag] = value;
                    changes.add(periodBefore(lag + 1).measured(id, value));
                }
            }
            if (openShare > 0 && !Double.isNaN(known.openPeriod()[hydro])) {
                open.set(hydro, new PastInflows.OpenPeriod(known.openPeriod()[hydro] * openShare, openShare));
                changes.add(openSpan().orElseThrow().measured(id, known.openPeriod()[hydro]));
            }
        }
        return new InitialState(initial.start(), lags, open, initial.digest());
    }

    /** Once the lags differ from the case's, a solver that takes them from the case's file must be told so. */
    private long digest(int first, double[][] states) {
        SortedMap<Integer, double[]> lags = new TreeMap<>();
        hydros.forEach(hydro -> lags.put(hydro.entity().id(), Arrays.copyOf(states[hydro.slot()], lagCount())));
        boolean same = first == 0
                && hydros.stream()
                        .allMatch(hydro -> Arrays.equals(
                                lags.get(hydro.entity().id()), hydro.dynamics().initialLags()));
        return same ? initial.digest() : PastInflowsDigest.of(lags);
    }
}
