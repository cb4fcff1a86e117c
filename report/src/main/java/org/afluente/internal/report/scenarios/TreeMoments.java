package org.afluente.internal.report.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.report.comparison.Sample;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.study.sampling.Scenarios;
import org.jspecify.annotations.Nullable;

/** The moments of the opening tree's noise, by stage and by slot. */
public final class TreeMoments {
    private final RunDescription run;
    private final List<EntityModel> slots;
    private final int[] leaders;
    private final @Nullable NoiseShift[] shifts;
    private final List<Figures.TreeStage> stages = new ArrayList<>();
    private final Totals[] totals;

    /** One slot's noise over the whole tree. {@code draws} is its effective sample size. */
    public record Overall(double mean, double meanSquare, double draws) {}

    private static final class Totals {
        int stages;
        double means;
        double meanSquares;
        double squaredProbabilities;
    }

    public TreeMoments(RunDescription run, Scenarios scenarios) {
        this.run = run;
        slots = run.slots();
        leaders = StudyCalendar.noiseGroups(run.stages());
        shifts = NoiseShift.byStage(run);
        totals = Stream.generate(Totals::new).limit(slots.size()).toArray(Totals[]::new);
        for (int stage = 0; stage < run.stages().size(); stage++) {
            List<Opening> openings = new ArrayList<>();
            scenarios.openings(stage, openings::add);
            stages.add(measure(stage, openings));
        }
    }

    public List<Figures.TreeStage> stages() {
        return stages;
    }

    public Overall overall(int slot) {
        Totals total = totals[slot];
        double count = total.stages;
        return new Overall(total.means / count, total.meanSquares / count, count * count / total.squaredProbabilities);
    }

    private String method(int position) {
        if (run.provenance().openings() == Provenance.Origin.GIVEN) {
            return Provenance.Origin.GIVEN.label();
        }
        return run.settings().training().inflow() == Scheme.EXTERNAL
                ? Scheme.EXTERNAL.label()
                : run.stages().get(leaders[position]).method().label();
    }

    private Figures.TreeStage measure(int position, List<Opening> openings) {
        double[] means = new double[slots.size()];
        double[] variances = new double[slots.size()];
        double[] thirdMoments = new double[slots.size()];
        double squaredProbabilities = 0;
        for (Opening opening : openings) {
            squaredProbabilities += opening.probability() * opening.probability();
        }
        for (int slot = 0; slot < means.length; slot++) {
            if (slots.get(slot).dynamics().isDeterministic(position)) {
                // The stage is deterministic, so its noise has no effect and is left out.
                means[slot] = variances[slot] = thirdMoments[slot] = Double.NaN;
                continue;
            }
            for (Opening opening : openings) {
                means[slot] += opening.probability() * opening.noise()[slot];
            }
            for (Opening opening : openings) {
                double deviation = opening.noise()[slot] - means[slot];
                variances[slot] += opening.probability() * deviation * deviation;
                thirdMoments[slot] += opening.probability() * deviation * deviation * deviation;
            }
            // Stages that share their noise count once, and noise that follows a forecast is not meant to be standard.
            NoiseShift shift = shifts[position];
            if (leaders[position] == position && (shift == null || !shift.moves(slot))) {
                totals[slot].stages++;
                totals[slot].means += means[slot];
                totals[slot].meanSquares += variances[slot] + means[slot] * means[slot];
                totals[slot].squaredProbabilities += squaredProbabilities;
            }
        }
        Sample mean = new Sample(means);
        Sample variance = new Sample(variances);
        double std = Math.sqrt(variance.mean());
        Stage stage = run.stages().get(position);

        return new Figures.TreeStage(
                stage.id(),
                openings.size(),
                method(position),
                mean.mean(),
                mean.quantile(0),
                mean.quantile(1),
                std,
                Math.sqrt(variance.quantile(0)),
                Math.sqrt(variance.quantile(1)),
                Sample.meanOf(thirdMoments) / (std * std * std));
    }
}
