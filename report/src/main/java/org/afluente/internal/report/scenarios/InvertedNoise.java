package org.afluente.internal.report.scenarios;

import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.report.comparison.Timeline;
import org.afluente.internal.report.figures.Figures;

/** Inverts the record, and what the run replays. Deterministic stages have no noise, and are left out. */
public final class InvertedNoise {
    private interface Departure {
        double of(int stage, double value, double[] lags);
    }

    private InvertedNoise() {}

    /**
     * The flow less the expected one, over the noise's usual effect. The noise itself would hide a slipped decimal point
     * where it grows with the logarithm of a flow.
     */
    public static double[] surprises(Dynamics dynamics, Timeline timeline, int plant) {
        return alongRecord(
                dynamics,
                timeline,
                plant,
                (stage, value, lags) -> (value - dynamics.predict(stage, lags))
                        / dynamics.noiseTerm().usualEffect(stage));
    }

    /** By period. Each value follows its own lags on record, so it is NaN just after the start and after a gap. */
    private static double[] alongRecord(Dynamics dynamics, Timeline timeline, int plant, Departure departure) {
        double[] record = timeline.record(plant);
        double[] noise = new double[record.length];
        double[] state = dynamics.newState();
        int unbroken = 0;
        for (int index = 0; index < record.length; index++) {
            int stage = timeline.stage(index);
            boolean known =
                    stage != Timeline.NO_STAGE && unbroken >= dynamics.lagCount() && !dynamics.isDeterministic(stage);
            noise[index] = known ? departure.of(stage, record[index], state) : Double.NaN;
            unbroken = Double.isNaN(record[index]) ? 0 : unbroken + 1;
            dynamics.advance(timeline.transition(), record[index], state);
        }
        return noise;
    }

    public static Figures.Noise summariseRecord(List<EntityModel> plants, Timeline timeline) {
        NoiseTally tally = new NoiseTally(EntityClass.INFLOW, "record");
        for (int plant = 0; plant < plants.size(); plant++) {
            Entity entity = plants.get(plant).entity();
            Dynamics dynamics = plants.get(plant).dynamics();
            double[] noise = alongRecord(
                    dynamics,
                    timeline,
                    plant,
                    (stage, value, lags) -> dynamics.invert(EntityClass.INFLOW, stage, value, lags));
            double[] surprises = surprises(dynamics, timeline, plant);
            for (int index = 0; index < noise.length; index++) {
                if (Double.isNaN(noise[index]) && !Double.isNaN(surprises[index])) {
                    tally.addWithoutNoise();
                }
                double value = timeline.record(plant)[index];
                if (!Double.isNaN(noise[index])
                        && tally.add(noise[index], dynamics.isAtFloor(timeline.stage(index), value))) {
                    tally.list(new Figures.Extreme(
                            entity.id(), entity.name(), timeline.date(index), null, value, noise[index]));
                }
            }
        }
        return tally.figures();
    }

    public static Figures.Noise summarise(RunContent run, ObservedSource source, StudyCalendar calendar) {
        NoiseTally tally = new NoiseTally(source.entityClass(), source.source());
        List<EntityModel> slots = run.description().slots(source.entityClass());
        boolean historical = source.source().equals(Scheme.HISTORICAL.label());
        run.inverted(vector -> {
            int id = vector.scenarioId();
            int stage = vector.stage();
            for (int slot = 0; source.is(vector.entityClass(), vector.source()) && slot < slots.size(); slot++) {
                Dynamics dynamics = slots.get(slot).dynamics();
                double value = vector.values()[slot];
                double noise = vector.noise()[slot];
                if (!dynamics.isDeterministic(stage) && tally.add(noise, dynamics.isAtFloor(stage, value))) {
                    Entity entity = slots.get(slot).entity();
                    String date = historical
                            ? dateOnRecord(calendar, id, stage)
                            : calendar.stages().get(stage).start().toString();
                    tally.list(new Figures.Extreme(
                            entity.id(), entity.name(), date, historical ? null : id, value, noise));
                }
            }
        });
        return tally.figures();
    }

    private static String dateOnRecord(StudyCalendar calendar, int firstYear, int stage) {
        int yearsBack = calendar.cycle(0).year(calendar.period(0)) - firstYear;
        SeasonCycle cycle = calendar.cycle(stage);
        return cycle.describe(calendar.period(stage) - yearsBack * cycle.size());
    }
}
