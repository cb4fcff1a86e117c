package org.afluente.internal.streams.topology;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.afluente.internal.runstore.Republication;
import org.afluente.internal.streams.state.ClassModel;
import org.afluente.internal.streams.state.HeldObservations;
import org.afluente.internal.streams.state.LagStore;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.state.StageStore;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.afluente.internal.streams.state.TrajectoryProgress;
import org.afluente.internal.streams.state.TrajectoryProgress.Status;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** The trajectories of one partition, and what happens to them: an observation, the coming or going of a run, a deadline. */
final class PartitionTrajectories {
    private static final long HEAP_BYTES =
            Math.max(8 << 20, Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 64));
    private static final int ENTRY_BYTES = 200;

    private final ProcessorContext<?, ?> context;
    private final ModelCache models;
    private final ResultSinks sinks;
    private final StateRetention retention;
    private final ProgressStore progressStore;
    private final HeldObservations held;
    private final Queue<TrajectoryId> heldToReview = new ArrayDeque<>();
    private final StageStore stages;
    private final LagStore lags;
    private final ObservationIntake intake;
    private final TrajectoryAdvancer advancer;
    private final Resumptions resumptions;
    private long bytesTaken;

    PartitionTrajectories(
            ProcessorContext<?, ?> context,
            ModelCache models,
            ResultSinks sinks,
            StateRetention retention,
            Resumptions resumptions) {
        this.resumptions = resumptions;
        this.context = context;
        this.models = models;
        this.sinks = sinks;
        this.retention = retention;
        progressStore = new ProgressStore(context.getStateStore(ProgressStore.NAME), retention);
        held = new HeldObservations(context.getStateStore(ProgressStore.NAME));
        stages = new StageStore(context.getStateStore(StageStore.NAME));
        lags = new LagStore(context.getStateStore(LagStore.NAME));
        intake = new ObservationIntake(stages, lags, progressStore, retention);
        advancer = new TrajectoryAdvancer(stages, lags, sinks);
    }

    void observe(TrajectoryId id, Observation observation) {
        progressStore.update(id, progress -> {
            openIfKnown(id, progress);
            ClassModel model = null;
            if (progress.status != Status.AWAITING_MODEL) {
                model = held.has(id) || progress.isLeftFromBefore(models.publications.of(id.run()))
                        ? null
                        : models.find(id, context);
                if (model == null) {
                    hold(id, progress, observation);
                    return;
                }
            }
            long before = progress.waitingBytes;
            take(id, progress, model, observation);
            if (progress.publication == TrajectoryProgress.ERASED) {
                openIfKnown(id, progress);
            }
            // An inverted observation is freed, and only its map entries (ENTRY_BYTES) remain.
            bytesTaken = Math.max(0, bytesTaken + progress.waitingBytes - before);
        });
        limitHeap(ENTRY_BYTES);
    }

    /** The trajectory has used its model before. This instance may not have read it yet, or it was removed. */
    private void hold(TrajectoryId id, TrajectoryProgress progress, Observation observation) {
        long room = retention.partitionBytes() - progressStore.waitingBytes() - progress.waitingBytes;
        if (!held.add(id, observation, now(), room)) {
            sinks.reject(
                    id,
                    observation,
                    RejectionCode.TOO_MUCH_WAITING.because("Too much is waiting for the models of run " + id.run()
                            + ". Publish the run, then send the record again."));
        }
    }

    boolean awaitsAModel() {
        return progressStore.awaitsAModel() || !held.isEmpty();
    }

    long unfinished() {
        return progressStore.unfinished();
    }

    /** Has {@link #releaseNext} look once more at each trajectory that has observations held. */
    void reviewHeld() {
        heldToReview.clear();
        heldToReview.addAll(held.trajectories());
    }

    /** Takes in the held observations of one trajectory if its model has come; false where none is left to look at. */
    boolean releaseNext() {
        return review(heldToReview.poll()) != null;
    }

    /** Writes what is held in the heap to the stores, which must happen before each commit. */
    void flush() {
        stages.flush();
        lags.flush();
        progressStore.flush();
        bytesTaken = 0;
    }

    /** Writes early where the changes since the last commit hold too much heap. */
    private void limitHeap(long moreBytes) {
        bytesTaken += moreBytes;
        if (bytesTaken + stages.bytesRead() + lags.heapBytes() > HEAP_BYTES) {
            flush();
        }
    }

    /** Opens the next trajectory after {@code after} whose model has come, and returns it; null where none is left. */
    @Nullable
    TrajectoryId openNext(@Nullable TrajectoryId after) {
        return review(progressStore.nextAwaitingModel(after, candidate -> models.find(candidate, context) != null));
    }

    /** As {@link #openNext}, for the open or closed trajectories that may be left from a deleted run. */
    @Nullable
    TrajectoryId eraseNext(char kind, @Nullable TrajectoryId after) {
        return review(progressStore.next(
                kind,
                after,
                (id, progress) -> progress.status != Status.AWAITING_MODEL
                        && models.publications.of(id.run()) != Republication.NONE));
    }

    /** Takes up one trajectory whose remains are known, and returns whether there was one. */
    boolean resumeNext() {
        Resumptions.Answer answer = resumptions.next();
        if (answer != null) {
            progressStore.update(answer.id(), progress -> {
                resume(answer, progress);
                openIfKnown(answer.id(), progress);
            });
            limitHeap(0);
        }
        return answer != null;
    }

    private @Nullable TrajectoryId review(@Nullable TrajectoryId id) {
        if (id != null) {
            progressStore.update(id, progress -> openIfKnown(id, progress));
            limitHeap(0);
        }
        return id;
    }

    /** Deals with one trajectory whose deadline has passed, and returns whether there was one. */
    boolean expireNext() {
        TrajectoryId lost = held.heldSince(now() - retention.modelWait().toMillis());
        if (lost != null) {
            progressStore.update(lost, progress -> openIfKnown(lost, progress));
            if (held.has(lost)) {
                Rejection rejection = models.whyMissing(lost, context);
                held.drain(lost).forEach(observation -> sinks.reject(lost, observation, rejection));
            }
            return true;
        }
        TrajectoryId id = progressStore.nextOverdue(now());
        if (id != null) {
            progressStore.update(id, progress -> {
                openIfKnown(id, progress);
                // The waits may have been made longer since the deadline was set.
                if (!progress.isBlank() && progress.deadline(retention) <= now()) {
                    expire(id, progress);
                }
            });
        }
        return id != null;
    }

    /** Follows the run. Once its model has come, takes in again the earlier observations, which could not be checked against it. */
    private void openIfKnown(TrajectoryId id, TrajectoryProgress progress) {
        long publication = models.publications.of(id.run());
        if (progress.isLeftFromBefore(publication)) {
            // Another instance may have begun it with a manifest that this one has yet to read.
            long surelyReadMs =
                    Math.max(models.startedMs(), now() - retention.modelWait().toMillis());
            if (progress.sinceMs >= surelyReadMs && !models.publications.hasEnded(id.run(), progress.publication)) {
                return;
            }
            erase(id, progress);
        }
        boolean awaits = progress.status == Status.AWAITING_MODEL;
        ClassModel model =
                publication != Publications.ABSENT && (awaits || held.has(id)) ? models.find(id, context) : null;
        if (model == null) {
            return;
        }
        if (progress.publication == TrajectoryProgress.ERASED) {
            if (progress.waitingBytes > 0) {
                resumptions.ask(id, publication);
            }
            return;
        }
        List<Observation> unchecked = new ArrayList<>(held.drain(id));
        unchecked.forEach(observation -> bytesTaken += observation.size());
        if (awaits) {
            progress.status = Status.OPEN;
            progress.publication = publication;
            unchecked.addAll(drain(id, progress));
        }
        unchecked.forEach(observation -> take(id, progress, model, observation));
    }

    /** Drops the state of a trajectory whose run was deleted. What came after the models went waits for them as ever. */
    private void erase(TrajectoryId id, TrajectoryProgress progress) {
        rejectWaiting(
                id,
                progress,
                RejectionCode.UNKNOWN_RUN.because(
                        "Run " + id.run()
                                + " was deleted while this record waited for the rest of its stage. Publish the run, then send the trajectory again."));
        lags.delete(id);
        progress.erase();
        held.drain(id).forEach(observation -> take(id, progress, null, observation));
    }

    /** Goes on after the vectors that are still on their topic, since writing them again would double them. */
    private void resume(Resumptions.Answer answer, TrajectoryProgress progress) {
        TrajectoryId id = answer.id();
        ClassModel model = models.find(id, context);
        if (model == null
                || progress.publication != TrajectoryProgress.ERASED
                || answer.publication() != models.publications.of(id.run())) {
            return;
        }
        Remains remains = answer.remains();
        if (remains == null || !remains.allowResuming(model)) {
            String cause = remains == null
                    ? "what is left of them cannot be read. " + answer.failure() + " Then send the record again, or use"
                    : "Kafka still holds some of them, but not all. Use";
            rejectWaiting(
                    id,
                    progress,
                    RejectionCode.TRAJECTORY_CLOSED.because(
                            "The trajectory had results before its run was deleted, and " + cause
                                    + " another source or scenario id."));
            return;
        }
        List<Observation> unchecked = drain(id, progress);
        progress.status = Status.OPEN;
        progress.publication = answer.publication();
        advancer.resume(id, progress, model, remains, now());
        unchecked.forEach(observation -> take(id, progress, model, observation));
    }

    private void rejectWaiting(TrajectoryId id, TrajectoryProgress progress, Rejection rejection) {
        drain(id, progress).forEach(observation -> sinks.reject(id, observation, rejection));
    }

    private void take(
            TrajectoryId id, TrajectoryProgress progress, @Nullable ClassModel model, Observation observation) {
        Rejection rejection = intake.take(id, progress, model, observation, now());
        if (rejection != null) {
            sinks.reject(id, observation, rejection);
        } else if (model != null) {
            advancer.advance(id, progress, model, now());
        }
    }

    private void expire(TrajectoryId id, TrajectoryProgress progress) {
        if (progress.waitingBytes > 0) {
            Rejection rejection = progress.status == Status.AWAITING_MODEL
                    ? models.whyMissing(id, context)
                    : RejectionCode.EXPIRED.because(
                            "Stage position " + progress.nextStage
                                    + " was not complete in time. The values from that stage on are dropped, and may be sent again.");
            rejectWaiting(id, progress, rejection);
        } else {
            lags.delete(id);
            progress.status = progress.status == Status.FINISHED ? Status.FORGOTTEN : Status.ABANDONED;
        }
    }

    private List<Observation> drain(TrajectoryId id, TrajectoryProgress progress) {
        List<Observation> waiting = progress.waitingBytes == 0 ? List.of() : stages.drain(id);
        bytesTaken += progress.waitingBytes;
        progress.waitingBytes = 0;
        progress.present.clear();
        return waiting;
    }

    private long now() {
        return context.currentSystemTimeMs();
    }
}
