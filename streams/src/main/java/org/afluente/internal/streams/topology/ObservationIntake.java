package org.afluente.internal.streams.topology;

import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.LagStore;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.PendingValues;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.state.StageStore;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.jspecify.annotations.Nullable;

/** Decides whether an observation is new, a repeat or wrong, and adds a new one to those that wait. */
record ObservationIntake(StageStore stages, LagStore lags, ProgressStore partition, StateRetention retention) {
    /** Null where the observation is taken or repeats what is known. No value of a rejected one is used. */
    @Nullable
    Rejection take(
            TrajectoryId id,
            TrajectoryProgress progress,
            @Nullable ClassModel model,
            Observation observation,
            long nowMs) {
        Rejection rejection = model == null ? null : checkAgainstPast(id, progress, model, observation);
        if (rejection != null || observation.endStage() <= progress.nextStage) {
            return rejection;
        }
        PendingValues pending = stages.get(id, progress, observation.entityId());
        boolean hasNewValue = false;
        int from = Math.max(observation.firstStage(), progress.nextStage);
        for (int stage = from; stage < observation.endStage(); stage++) {
            Observation earlier = pending.at(stage);
            if (earlier == null) {
                hasNewValue = true;
            } else if (Double.compare(earlier.value(stage), observation.value(stage)) != 0) {
                return conflict(id, observation, stage);
            }
        }
        if (!hasNewValue) {
            return null;
        }
        boolean fillsGap = model != null
                && observation.firstStage() <= progress.nextStage
                && pending.at(progress.nextStage) == null;
        rejection = checkRoom(progress, pending, observation.size(), fillsGap);
        if (rejection != null) {
            return rejection;
        }
        pending.add(observation);
        if (progress.waitingBytes == 0) {
            progress.sinceMs = nowMs;
        }
        progress.waitingBytes += observation.size();
        if (model != null && fillsGap) {
            progress.present.set(model.indexOf(observation.entityId()));
        }
        return null;
    }

    private @Nullable Rejection checkAgainstPast(
            TrajectoryId id, TrajectoryProgress progress, ClassModel model, Observation observation) {
        if (model.indexOf(observation.entityId()) < 0) {
            return RejectionCode.UNKNOWN_ENTITY.because(
                    "The run has no " + id.entityClass().describe(observation.entityId())
                            + " that takes noise. The manifest's slot_ids list those that do.");
        }
        if (observation.endStage() > model.stages()) {
            return RejectionCode.UNKNOWN_STAGE.because("The values reach stage position " + (observation.endStage() - 1)
                    + ", and the run's last is " + (model.stages() - 1) + ". Send only those up to it.");
        }
        if (progress.status == TrajectoryProgress.Status.FORGOTTEN
                || progress.status == TrajectoryProgress.Status.ABANDONED) {
            String ending = progress.status == TrajectoryProgress.Status.FORGOTTEN
                    ? "finished too long ago for a resend to be compared"
                    : "was abandoned at stage position " + progress.nextStage;
            return RejectionCode.TRAJECTORY_CLOSED.because(
                    "The trajectory " + ending + ". Use another source or scenario id.");
        }
        int stage = lags.firstDifference(id, model, observation, progress.nextStage);
        return stage < 0 ? null : conflict(id, observation, stage);
    }

    /** A value for the next stage gets twice the room: it frees space, so a full store must still accept it. */
    private @Nullable Rejection checkRoom(
            TrajectoryProgress progress, PendingValues pending, int size, boolean fillsGap) {
        long share = fillsGap ? 2 : 1;
        long trajectoryBytes = progress.waitingBytes + size;
        String full;
        if (pending.bytes() + size > share * StateRetention.ENTITY_BYTES) {
            full = "this entity";
        } else if (trajectoryBytes > share * StateRetention.TRAJECTORY_BYTES) {
            full = "this trajectory";
        } else if (partition.waitingBytes() + trajectoryBytes > share * retention.partitionBytes()) {
            full = "this partition of the topology";
        } else {
            return null;
        }
        return RejectionCode.TOO_MUCH_WAITING.because(
                "Too much of " + full + " is waiting. Send what `afluente waiting` lists, then this record again.");
    }

    private static Rejection conflict(TrajectoryId id, Observation observation, int stage) {
        return RejectionCode.CONFLICT.because("Another value came earlier for "
                + id.entityClass().describe(observation.entityId()) + " at stage position " + stage
                + ". The first one stands. To change it, send the trajectory under another source or scenario id.");
    }
}
