package org.afluente.internal.streams;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Turns the whole stages of a trajectory into vectors, as many in a row as there are, with one write to each entry. */
final class StageInverter {
    private static final int STRETCH_VALUES = 1 << 15;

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
        int endStage = Arrays.stream(pending)
                .mapToInt(entity -> entity.firstLacking(firstStage))
                .min()
                .orElseThrow();
        int stage = firstStage;
        while (stage < endStage) {
            int count = Math.min(endStage - stage, Math.max(1, STRETCH_VALUES / model.width()));
            Stretch stretch = Stretch.invert(id.entityClass(), model, pending, lags, stage, count);
            if (stretch.possible() < count) {
                endStage = stage + stretch.possible();
                double[] impossible = stretch.noise()[stretch.possible()];
                stretch = Stretch.invert(id.entityClass(), model, pending, lags, stage, stretch.possible());
                rejectImpossible(id, model, endStage, pending, impossible);
            }
            for (int index = 0; index < stretch.values().length; index++) {
                progress.noise.addAll(stretch.noise()[index]);
                outputs.vector(id, stage++, stretch.values()[index], stretch.noise()[index]);
                inverted.add(stretch.values()[index]);
            }
            lags = stretch.lags();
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
