package org.afluente.internal.streams;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;

/** Turns the whole stages of a trajectory into vectors, as many in a row as there are, with one write to each entry. */
final class StageInverter {
    private final StageStore stages;
    private final LagStore lagStore;
    private final Outputs outputs;

    StageInverter(StageStore stages, LagStore lagStore, Outputs outputs) {
        this.stages = stages;
        this.lagStore = lagStore;
        this.outputs = outputs;
    }

    void advance(TrajectoryId id, Progress progress, ClassModel model, long nowMs) {
        if (progress.present.isEmpty() || progress.present.cardinality() < model.width()) {
            return;
        }
        Pending[] pending = new Pending[model.width()];
        Arrays.setAll(pending, entity -> stages.get(id, progress, model.entityIds()[entity]));
        int firstStage = progress.nextStage;
        double[][] lags = lagStore.lags(id, model, firstStage);
        List<double[]> inverted = new ArrayList<>();
        for (int stage = firstStage; stage < model.stages(); stage++) {
            double[] values = new double[model.width()];
            double[] noise = new double[model.width()];
            if (!gather(pending, stage, values)) {
                break;
            }
            if (!invert(id.entityClass(), model, stage, values, lags, noise)) {
                rejectImpossible(id, model, stage, pending, noise);
                break;
            }
            for (int entity = 0; entity < values.length; entity++) {
                model.dynamics()[entity].advance(model.transitions()[stage], values[entity], lags[entity]);
                progress.noise.add(noise[entity]);
            }
            outputs.vector(id, stage, values, noise);
            inverted.add(values);
        }
        progress.nextStage += inverted.size();
        keepTheRest(progress, pending);
        if (inverted.isEmpty()) {
            return;
        }
        progress.sinceMs = nowMs;
        lagStore.remember(id, firstStage, inverted);
        if (progress.nextStage < model.stages()) {
            lagStore.putLags(id, model, lags);
            return;
        }
        if (firstStage > 0) {
            lagStore.deleteLags(id);
        }
        progress.status = Progress.Status.FINISHED;
        outputs.validation(id, progress.noise.summary());
    }

    private static boolean gather(Pending[] pending, int stage, double[] values) {
        for (int entity = 0; entity < pending.length; entity++) {
            Observation observation = pending[entity].at(stage);
            if (observation == null) {
                return false;
            }
            values[entity] = observation.value(stage);
        }
        return true;
    }

    /** Fills {@code noise}, with NaN where no noise gives the value, and returns whether it holds none of those. */
    private static boolean invert(
            EntityClass entityClass, ClassModel model, int stage, double[] values, double[][] lags, double[] noise) {
        boolean possible = true;
        for (int entity = 0; entity < values.length; entity++) {
            noise[entity] = model.dynamics()[entity].invert(entityClass, stage, values[entity], lags[entity]);
            possible &= !Double.isNaN(noise[entity]);
        }
        return possible;
    }

    private void rejectImpossible(TrajectoryId id, ClassModel model, int stage, Pending[] pending, double[] noise) {
        for (int entity = 0; entity < noise.length; entity++) {
            if (Double.isNaN(noise[entity])) {
                String cause = model.dynamics()[entity].sigma()[stage] == 0
                        ? "the model is deterministic there and gives another"
                        : "it is too far from the model";
                outputs.reject(
                        Objects.requireNonNull(pending[entity].at(stage)).origin(id.run()),
                        Rejection.because(
                                Fault.IMPOSSIBLE_VALUE,
                                "No noise gives the value of "
                                        + id.entityClass().describe(model.entityIds()[entity])
                                        + " at stage position " + stage + ": " + cause
                                        + ". The record's other values stand, and the stage waits for a new one."));
                pending[entity].withdraw(stage);
            }
        }
    }

    private static void keepTheRest(Progress progress, Pending[] pending) {
        progress.waitingBytes = 0;
        for (int entity = 0; entity < pending.length; entity++) {
            pending[entity].dropBefore(progress.nextStage);
            progress.waitingBytes += pending[entity].bytes();
            progress.present.set(entity, pending[entity].at(progress.nextStage) != null);
        }
    }
}
