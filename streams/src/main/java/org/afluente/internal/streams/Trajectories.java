package org.afluente.internal.streams;

import java.util.List;
import org.afluente.internal.streams.Progress.Status;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** The trajectories of one partition, and what happens to them: an observation, the arrival of a model, a deadline. */
final class Trajectories {
    private static final int HEAP_BYTES = 8 << 20;
    private static final int ENTRY_BYTES = 200;

    private final ProcessorContext<Object, Object> context;
    private final Catalog catalog;
    private final Outputs outputs;
    private final Bounds bounds;
    private final ProgressStore progressStore;
    private final StageStore stages;
    private final LagStore lags;
    private final Intake intake;
    private final StageInverter inverter;
    private long bytesTaken;

    Trajectories(ProcessorContext<Object, Object> context, Catalog catalog, Outputs outputs, Bounds bounds) {
        this.context = context;
        this.catalog = catalog;
        this.outputs = outputs;
        this.bounds = bounds;
        progressStore = new ProgressStore(context.getStateStore(ProgressStore.NAME), bounds);
        stages = new StageStore(context.getStateStore(StageStore.NAME));
        lags = new LagStore(context.getStateStore(LagStore.NAME));
        intake = new Intake(stages, lags, progressStore, bounds);
        inverter = new StageInverter(stages, lags, outputs);
    }

    void observe(TrajectoryId id, Observation observation) {
        progressStore.update(id, progress -> {
            ClassModel model = catalog.find(id, context);
            if (model == null && progress.status != Status.AWAITING_MODEL) {
                model = catalog.await(id, context, bounds.modelWait());
                if (model == null) {
                    outputs.reject(observation.origin(id.run()), unknownRun(id));
                    return;
                }
            }
            if (model != null) {
                open(id, progress, model);
            }
            long before = progress.waitingBytes;
            take(id, progress, model, observation);
            // What was inverted has left the heap, but for its entries in the maps.
            bytesTaken = Math.max(0, bytesTaken + progress.waitingBytes - before);
        });
        limitHeap(ENTRY_BYTES);
    }

    boolean awaitsAModel() {
        return progressStore.awaitsAModel();
    }

    /** Writes what is held in the heap to the stores, which must happen before each commit. */
    void flush() {
        stages.flush();
        progressStore.flush();
        bytesTaken = 0;
    }

    private void limitHeap(long moreBytes) {
        bytesTaken += moreBytes;
        if (bytesTaken + stages.bytesRead() > HEAP_BYTES) {
            flush();
        }
    }

    /** Opens the next trajectory from {@code from} on whose model has come, and returns it; null where none is left. */
    @Nullable
    TrajectoryId openNext(@Nullable TrajectoryId from) {
        TrajectoryId id = progressStore.nextAwaitingModel(from, candidate -> catalog.find(candidate, context) != null);
        if (id != null) {
            progressStore.update(id, progress -> openIfKnown(id, progress));
            limitHeap(0);
        }
        return id;
    }

    /** Deals with one trajectory whose deadline has passed, and returns whether there was one. */
    boolean expireNext() {
        TrajectoryId id = progressStore.nextOverdue(now());
        if (id != null) {
            progressStore.update(id, progress -> {
                openIfKnown(id, progress);
                // The bounds may have been raised since the deadline was set.
                if (progress.deadline(bounds) <= now()) {
                    expire(id, progress);
                }
            });
        }
        return id != null;
    }

    private void openIfKnown(TrajectoryId id, Progress progress) {
        ClassModel model = progress.status == Status.AWAITING_MODEL ? catalog.find(id, context) : null;
        if (model != null) {
            open(id, progress, model);
        }
    }

    /** What came before the model is taken again, now with every check. */
    private void open(TrajectoryId id, Progress progress, ClassModel model) {
        if (progress.status == Status.AWAITING_MODEL) {
            progress.status = Status.OPEN;
            drain(id, progress).forEach(observation -> take(id, progress, model, observation));
        }
    }

    private void take(TrajectoryId id, Progress progress, @Nullable ClassModel model, Observation observation) {
        Rejection rejection = intake.take(id, progress, model, observation, now());
        if (rejection != null) {
            outputs.reject(observation.origin(id.run()), rejection);
        } else if (model != null) {
            inverter.advance(id, progress, model, now());
        }
    }

    private void expire(TrajectoryId id, Progress progress) {
        if (progress.waitingBytes > 0) {
            Rejection rejection = progress.status == Status.AWAITING_MODEL
                    ? unknownRun(id)
                    : Rejection.because(
                            Fault.EXPIRED,
                            "Stage position " + progress.nextStage
                                    + " was not complete in time. The values from that stage on are dropped, and may be sent again.");
            drain(id, progress).forEach(observation -> outputs.reject(observation.origin(id.run()), rejection));
        } else if (progress.status == Status.FINISHED) {
            lags.deleteFingerprints(id);
            progress.status = Status.FORGOTTEN;
        } else {
            lags.deleteLags(id);
            lags.deleteFingerprints(id);
            progress.status = Status.ABANDONED;
        }
    }

    private static Rejection unknownRun(TrajectoryId id) {
        return Rejection.because(
                Fault.UNKNOWN_RUN,
                "The manifest and models of run " + id.run()
                        + " did not come in time. Publish the run, then send the record again.");
    }

    private List<Observation> drain(TrajectoryId id, Progress progress) {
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
