package org.afluente.internal.streams.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.LagStore;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.PendingValues;
import org.afluente.internal.streams.state.StageStore;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;

/** Moves a trajectory on: turns all its complete stages into vectors, and updates its state once for all of them. */
record TrajectoryAdvancer(StageStore stages, LagStore lagStore, ResultSinks sinks) {
    /** Bounds the arrays of one {@link InvertedStages}. */
    private static final int VALUES_AT_ONCE = 1 << 15;

    void advance(TrajectoryId id, TrajectoryProgress progress, ClassModel model, long nowMs) {
        if (progress.present.isEmpty() || progress.present.cardinality() < model.width()) {
            return;
        }
        List<double[]> inverted = new ArrayList<>();
        double[][] lags = invert(id, progress, model, inverted);
        if (!inverted.isEmpty() && save(id, progress, model, inverted, lags, nowMs)) {
            sinks.validation(id, model, progress.noise.summary());
        }
    }

    /** Puts a blank trajectory where it was after the vectors that an earlier publication of its run left. */
    void resume(TrajectoryId id, TrajectoryProgress progress, ClassModel model, Remains remains, long nowMs) {
        double[][] lags = lagStore.lags(id, model, 0);
        List<double[]> inverted = new ArrayList<>();
        for (InvertedVector vector : remains.vectors().values()) {
            for (int entity = 0; entity < lags.length; entity++) {
                model.dynamics()[entity].advance(
                        model.transitions()[vector.stage()], vector.values()[entity], lags[entity]);
            }
            progress.noise.addAll(model.dynamics(), progress.nextStage++, vector.values(), vector.noise());
            inverted.add(vector.values());
        }
        if (!inverted.isEmpty() && save(id, progress, model, inverted, lags, nowMs) && !remains.hasStatistics()) {
            sinks.validation(id, model, progress.noise.summary());
        }
    }

    /** Stores what the stages just before the next one leave behind. Returns whether they were the last. */
    private boolean save(
            TrajectoryId id,
            TrajectoryProgress progress,
            ClassModel model,
            List<double[]> inverted,
            double[][] lags,
            long nowMs) {
        int firstStage = progress.nextStage - inverted.size();
        progress.sinceMs = nowMs;
        lagStore.advance(id, model, firstStage, inverted, lags);
        if (progress.nextStage < model.stages()) {
            return false;
        }
        progress.status = TrajectoryProgress.Status.FINISHED;
        return true;
    }

    /** Stops at a missing or impossible value. Adds each stage's values to {@code inverted}, and returns the new lags. */
    private double[][] invert(TrajectoryId id, TrajectoryProgress progress, ClassModel model, List<double[]> inverted) {
        PendingValues[] pending = new PendingValues[model.width()];
        Arrays.setAll(pending, entity -> stages.get(id, progress, model.entityIds()[entity]));
        double[][] lags = lagStore.lags(id, model, progress.nextStage);
        int endStage = firstIncomplete(pending, progress.nextStage, model.stages());
        while (progress.nextStage < endStage) {
            int stage = progress.nextStage;
            int count = Math.min(endStage - stage, Math.max(1, VALUES_AT_ONCE / model.width()));
            InvertedStages batch = InvertedStages.invert(id.entityClass(), model, pending, lags, stage, count);
            if (batch.possible() < count) {
                endStage = stage + batch.possible();
                double[] impossible = batch.noise()[batch.possible()];
                // Again, so that the lags stop before the impossible stage.
                batch = InvertedStages.invert(id.entityClass(), model, pending, lags, stage, batch.possible());
                rejectImpossible(id, model, endStage, pending, impossible);
            }
            for (int index = 0; index < batch.values().length; index++) {
                progress.noise.addAll(
                        model.dynamics(), progress.nextStage, batch.values()[index], batch.noise()[index]);
                sinks.vector(id, model, progress.nextStage++, batch.values()[index], batch.noise()[index]);
                inverted.add(batch.values()[index]);
            }
            lags = batch.lags();
        }
        dropInverted(progress, pending);
        return lags;
    }

    /** Goes through the entities abreast, so that it never walks the values of one that is far ahead of another. */
    private static int firstIncomplete(PendingValues[] pending, int from, int stages) {
        int stage = from;
        while (stage < stages) {
            int next = stages;
            for (PendingValues entity : pending) {
                Observation covering = entity.at(stage);
                if (covering == null) {
                    return stage;
                }
                next = Math.min(next, covering.endStage());
            }
            stage = next;
        }
        return stage;
    }

    private void rejectImpossible(
            TrajectoryId id, ClassModel model, int stage, PendingValues[] pending, double[] noise) {
        for (int entity = 0; entity < noise.length; entity++) {
            if (!InvertedStages.isUsable(noise[entity])) {
                Observation observation = Objects.requireNonNull(pending[entity].at(stage));
                String cause = whyImpossible(model.dynamics()[entity], stage, observation.value(stage));
                sinks.reject(
                        id,
                        observation,
                        RejectionCode.IMPOSSIBLE_VALUE.because("No noise gives the value of "
                                + id.entityClass().describe(model.entityIds()[entity])
                                + " at stage position " + stage + ": " + cause
                                + ". The record's other values stand, and the stage waits for a new one."));
                pending[entity].withdraw(stage);
            }
        }
    }

    private static String whyImpossible(Dynamics dynamics, int stage, double value) {
        if (dynamics.isDeterministic(stage)) {
            return "the model is deterministic there and gives another";
        }
        NoiseLaw law = dynamics.noiseTerm().law();
        return value <= 0 && !law.invertsEveryValue()
                ? law.label() + " noise gives only positive inflows where a positive one is expected"
                : "it is too far from the model";
    }

    private static void dropInverted(TrajectoryProgress progress, PendingValues[] pending) {
        progress.waitingBytes = 0;
        for (int entity = 0; entity < pending.length; entity++) {
            pending[entity].dropBefore(progress.nextStage);
            progress.waitingBytes += pending[entity].bytes();
            progress.present.set(entity, pending[entity].at(progress.nextStage) != null);
        }
    }
}
