package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Set;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** Drives the trajectories of one partition from its records and from the clock. */
final class Inverter implements Processor<byte[], byte[], Object, Object> {
    static final String NAME = "invert";
    static final String REJECTED_SINK = "rejected-sink";
    private static final Duration BUSY_TICK = Duration.ofMillis(100);
    /** Long, because Streams commits a transaction after every tick. */
    private static final Duration IDLE_TICK = Duration.ofSeconds(30);
    /** A tick runs inside a transaction, which must not time out however much is due. */
    private static final Duration TICK_BUDGET = Duration.ofMillis(100);

    private final Factory factory;
    private ProcessorContext<Object, Object> context;
    private PromptCommit promptCommit;
    private CommitHook commitHook;
    private Trajectories trajectories;
    private Cancellable ticks;
    private boolean busy;
    private long expiryStartsMs;
    private long sweptRevision;
    private @Nullable TrajectoryId sweepCursor;

    record Factory(Catalog catalog, Bounds bounds, String observationsTopic)
            implements ProcessorSupplier<byte[], byte[], Object, Object> {
        @Override
        public Inverter get() {
            return new Inverter(this);
        }

        @Override
        public Set<StoreBuilder<?>> stores() {
            return Set.of(
                    ByteStores.persistent(ProgressStore.NAME),
                    ByteStores.persistent(StageStore.NAME),
                    ByteStores.persistent(LagStore.NAME),
                    new CommitHook.Builder());
        }
    }

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    private Inverter(Factory factory) {
        this.factory = factory;
    }

    @Override
    public void init(ProcessorContext<Object, Object> context) {
        this.context = context;
        promptCommit = new PromptCommit(context);
        Outputs outputs = new Outputs(context, factory.observationsTopic(), REJECTED_SINK);
        trajectories = new Trajectories(context, factory.catalog(), outputs, factory.bounds());
        commitHook = context.getStateStore(CommitHook.NAME);
        commitHook.beforeEachCommit(trajectories::flush);
        // Deadlines also pass while no instance runs, and what they waited for may be in the topic already.
        expiryStartsMs =
                context.currentSystemTimeMs() + factory.bounds().modelWait().toMillis();
        sweptRevision = -1;
        sweepCursor = null;
        schedule(trajectories.awaitsAModel());
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        Observation observation = new Observation(ByteBuffer.wrap(record.value()));
        trajectories.observe(TrajectoryId.decode(record.key(), 0), observation);
        promptCommit.afterRecordOf(observation.endStage() - observation.firstStage(), record.timestamp());
        pace(busy || trajectories.awaitsAModel());
    }

    @Override
    public void close() {
        if (commitHook != null) {
            commitHook.beforeEachCommit(null);
        }
    }

    private void tick(long nowMs) {
        long end = System.nanoTime() + TICK_BUDGET.toNanos();
        boolean more = true;
        while (more && System.nanoTime() < end) {
            more = sweep() || (nowMs >= expiryStartsMs && trajectories.expireNext());
        }
        pace(more || trajectories.awaitsAModel());
    }

    private void pace(boolean hasWork) {
        if (hasWork != busy) {
            ticks.cancel();
            schedule(hasWork);
        }
    }

    private void schedule(boolean hasWork) {
        busy = hasWork;
        ticks = context.schedule(busy ? BUSY_TICK : IDLE_TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    /** One step of the search, begun by each change to the catalog, for trajectories whose model has come. */
    private boolean sweep() {
        if (sweepCursor == null) {
            long revision = factory.catalog().revision();
            if (revision == sweptRevision) {
                return false;
            }
            sweptRevision = revision;
        }
        sweepCursor = trajectories.openNext(sweepCursor);
        return true;
    }
}
