package org.afluente.internal.streams;

import static org.afluente.internal.streams.Rejection.because;

import org.jspecify.annotations.Nullable;

/** Decides whether an observation is new, a repeat or at fault, and adds a new one to those that wait. */
final class Intake {
    private final StageStore stages;
    private final LagStore lags;
    private final ProgressStore partition;
    private final Bounds bounds;

    Intake(StageStore stages, LagStore lags, ProgressStore partition, Bounds bounds) {
        this.stages = stages;
        this.lags = lags;
        this.partition = partition;
        this.bounds = bounds;
    }

    /** Null where the observation is taken or repeats what is known. A rejected one is not used in any part. */
    @Nullable
    Rejection take(
            TrajectoryId id, Progress progress, @Nullable ClassModel model, Observation observation, long nowMs) {
        Rejection rejection = model == null ? null : checkAgainstPast(id, progress, model, observation);
        if (rejection != null || observation.endStage() <= progress.nextStage) {
            return rejection;
        }
        Pending pending = stages.get(id, progress, observation.entityId());
        boolean news = false;
        for (int stage = Math.max(observation.firstStage(), progress.nextStage);
                stage < observation.endStage();
                stage++) {
            Observation earlier = pending.at(stage);
            if (earlier == null) {
                news = true;
            } else if (Double.compare(earlier.value(stage), observation.value(stage)) != 0) {
                return conflict(id, observation, stage);
            }
        }
        if (!news) {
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
            TrajectoryId id, Progress progress, ClassModel model, Observation observation) {
        if (model.indexOf(observation.entityId()) < 0) {
            return because(
                    Fault.UNKNOWN_ENTITY,
                    "The run has no " + id.entityClass().describe(observation.entityId())
                            + " that takes noise. The manifest's slot_ids list those that do.");
        }
        if (observation.endStage() > model.stages()) {
            return because(
                    Fault.UNKNOWN_STAGE,
                    "The values reach stage position " + (observation.endStage() - 1) + ", and the run's last is "
                            + (model.stages() - 1) + ".");
        }
        if (progress.status == Progress.Status.FORGOTTEN || progress.status == Progress.Status.ABANDONED) {
            String ending = progress.status == Progress.Status.FORGOTTEN
                    ? "finished too long ago for a resend to be compared"
                    : "was abandoned at stage position " + progress.nextStage;
            return because(
                    Fault.TRAJECTORY_CLOSED, "The trajectory " + ending + ". Use another source or scenario id.");
        }
        int stage = lags.firstDifference(id, model, observation, progress.nextStage);
        return stage < 0 ? null : conflict(id, observation, stage);
    }

    /** What the next stage needs gets twice the room, or a full store could never drain. */
    private @Nullable Rejection checkRoom(Progress progress, Pending pending, int size, boolean fillsGap) {
        long share = fillsGap ? 2 : 1;
        long trajectoryBytes = progress.waitingBytes + size;
        String full;
        if (pending.bytes() + size > share * Bounds.ENTITY_BYTES) {
            full = "this entity";
        } else if (trajectoryBytes > share * Bounds.TRAJECTORY_BYTES) {
            full = "this trajectory";
        } else if (partition.waitingBytes() + trajectoryBytes > share * bounds.partitionBytes()) {
            full = "this partition of the topology";
        } else {
            return null;
        }
        return because(
                Fault.TOO_MUCH_WAITING,
                "Too much of " + full + " is waiting. Send what `afluente waiting` lists, then this record again.");
    }

    private static Rejection conflict(TrajectoryId id, Observation observation, int stage) {
        return because(
                Fault.CONFLICT,
                "Another value came earlier for " + id.entityClass().describe(observation.entityId())
                        + " at stage position " + stage + ". The first one stands.");
    }
}
