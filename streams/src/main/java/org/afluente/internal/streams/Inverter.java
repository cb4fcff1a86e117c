package org.afluente.internal.streams;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private static final Duration TICK = Duration.ofMillis(50);
    /** A tick runs inside a transaction, which must not time out however much is due. */
    private static final Duration TICK_BUDGET = Duration.ofMillis(100);

    private final Factory factory;
    private Trajectories trajectories;
    private long expiryStartsMs;
    private long sweptRevision = -1;
    private @Nullable TrajectoryId sweepCursor;

    record Factory(Catalog catalog, Bounds bounds, String observationsTopic)
            implements ProcessorSupplier<byte[], byte[], Object, Object> {
        @Override
        public Inverter get() {
            return new Inverter(this);
        }

        @Override
        public Set<StoreBuilder<?>> stores() {
            return Stream.of(ProgressStore.NAME, StageStore.NAME, LagStore.NAME)
                    .map(ByteStores::changelogged)
                    .collect(Collectors.toCollection(LinkedHashSet::new));
        }
    }

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    private Inverter(Factory factory) {
        this.factory = factory;
    }

    @Override
    public void init(ProcessorContext<Object, Object> context) {
        Outputs outputs = new Outputs(context, factory.observationsTopic(), REJECTED_SINK);
        trajectories = new Trajectories(context, factory.catalog(), outputs, factory.bounds());
        // Deadlines also pass while no instance runs, and what they waited for may be in the topic already.
        expiryStartsMs =
                context.currentSystemTimeMs() + factory.bounds().modelWait().toMillis();
        sweptRevision = -1;
        sweepCursor = null;
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        trajectories.observe(TrajectoryId.decode(record.key(), 0), new Observation(ByteBuffer.wrap(record.value())));
    }

    private void tick(long nowMs) {
        long end = System.nanoTime() + TICK_BUDGET.toNanos();
        boolean more = true;
        while (more && System.nanoTime() < end) {
            more = sweep() || (nowMs >= expiryStartsMs && trajectories.expireNext());
        }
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
