package org.afluente.internal.edition;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.edition.forecast.ForecastWalk;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InflowModel;

/** What a planner should know of an edition, beyond its run's own warnings and its drift. */
final class EditionChecks {
    private static final String LOW = "low-measurement";

    private EditionChecks() {}

    /** A lag has no noise, so it is held against its season alone, with a {@code limit} in that season's deviations. */
    static List<Finding> ofLags(List<Measurement> corrected, List<Entity> hydros, Judge judge, double limit) {
        List<Finding> findings = new ArrayList<>();
        Map<Integer, Entity> byId = hydros.stream().collect(Collectors.toMap(Entity::id, hydro -> hydro));
        for (Measurement lag : corrected) {
            Entity hydro = Objects.requireNonNull(byId.get(lag.hydroId()));
            int stage = judge.stageLike(lag);
            String what = "the lag of " + Text.number(lag.valueM3s()) + " m3/s from " + lag.start() + " is ";
            judge.whyLow(hydro.id(), stage, lag.valueM3s())
                    .map(why -> hydro.warning(LOW, what + why))
                    .or(() -> judge.whyFar(hydro.id(), stage, lag.valueM3s(), limit)
                            .map(why -> hydro.warning("extreme-lag", what + why)))
                    .ifPresent(findings::add);
        }
        return findings;
    }

    /** {@code limit} is on noise, and {@code template} as below. */
    static ForecastWalk.Doubt ofForecast(Judge judge, IntUnaryOperator template, double limit) {
        return (hydro, position, meanM3s, shift, scale) -> Math.max(Math.abs(shift), scale) > limit
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "has a noise of %.1f%s, and the model's noise rarely passes %.1f. Check the signs and the unit.",
                        shift,
                        scale > limit ? " with a deviation of " + Text.number(scale) : "",
                        limit))
                : judge.whyLow(hydro.entity().id(), template.applyAsInt(position), meanM3s)
                        .map(why -> "is " + why);
    }

    /** {@code template} gives, for a closed stage, the position of the case's own that it repeats. */
    static List<Finding> of(
            Horizon horizon, InflowModel model, List<PastStage> past, Judge judge, IntUnaryOperator template) {
        List<Finding> findings = new ArrayList<>();
        List<Stage> unmeasured = IntStream.range(0, past.size())
                .filter(position -> model.entities().stream()
                        .allMatch(hydro -> past.get(position).estimated().get(hydro.slot())
                                || hydro.dynamics().isDeterministic(position)))
                .mapToObj(past::get)
                .filter(stage -> !stage.estimated().isEmpty())
                .map(PastStage::stage)
                .toList();
        if (!unmeasured.isEmpty()) {
            findings.add(
                    new Finding(
                            "unmeasured-stages",
                            "no hydro has " + Text.count(unmeasured.size(), "closed stage") + ", the last from "
                                    + unmeasured.get(unmeasured.size() - 1).start()
                                    + ", so the model's expected flows stand in. Check the dates, or give those measurements."));
        }
        for (int position = past.size() - 1; position >= 0; position--) {
            PastStage stage = past.get(position);
            for (EntityModel hydro : model.entities()) {
                double value = stage.valuesM3s()[hydro.slot()];
                if (Double.isNaN(stage.noise()[hydro.slot()])
                        && !hydro.dynamics().isDeterministic(position)) {
                    findings.add(hydro.entity()
                            .warning(
                                    "measurement-without-noise",
                                    Text.number(value) + " m3/s from "
                                            + stage.stage().start() + " is a value "
                                            + Conditioning.withoutNoise(hydro.dynamics())
                                            + " in estimates, and not in the drift. The lags take it as it is"));
                }
                Optional<String> whyLow = hydro.dynamics().isBelowFloor(position, value)
                        ? Optional.of("below its floor, so the stages after it may not be affine in their lags")
                        : judge.whyLow(hydro.entity().id(), template.applyAsInt(position), value);
                whyLow.ifPresent(why -> findings.add(hydro.entity()
                        .warning(
                                LOW,
                                (stage.estimated().get(hydro.slot()) ? "the estimate of " : "") + Text.number(value)
                                        + " m3/s from " + stage.stage().start() + " is " + why)));
            }
        }
        if (!past.isEmpty()
                && !horizon.stagesOn(SamplingMethod.HISTORICAL_RESIDUALS).isEmpty()) {
            findings.add(
                    new Finding(
                            "openings-move",
                            "historical_residuals openings depend on the initial lags, so they differ between editions, and a solver's cuts do not carry over"));
        }
        List<LagTransition> transitions = model.transitions();
        if (transitions.stream().limit(past.size()).anyMatch(transition -> transition.coarseWeight() > 0)
                && transitions.stream().skip(past.size()).anyMatch(LagTransition::switchesToCoarse)) {
            findings.add(new Finding(
                    "coarse-lags-partial",
                    "the first quarterly stages' lags leave out the closed months, as in a case that starts on "
                            + horizon.stages().get(0).start()));
        }
        return findings;
    }
}
