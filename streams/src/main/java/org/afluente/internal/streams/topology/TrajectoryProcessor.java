package org.afluente.internal.streams.topology;

import java.time.Duration;
import java.util.Set;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.streams.state.ByteStores;
import org.afluente.internal.streams.state.LagStore;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.ProgressStore;
import org.afluente.internal.streams.state.StageStore;
import org.afluente.internal.streams.state.StateRetention;
import org.afluente.internal.streams.state.TrajectoryId;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;

/** Drives the trajectories of one partition from its records and from the clock. */
final class TrajectoryProcessor implements Processor<TrajectoryId, Observation, SpecificRecord, SpecificRecord> {
    private static final Duration BUSY_TICK = Duration.ofMillis(100);
    /** Long, because Streams commits a transaction after every tick, even one that did nothing. */
    private static final Duration IDLE_TICK = Duration.ofSeconds(30);
    /** A tick runs inside a transaction, which must not time out however much is due. */
    private static final Duration TICK_BUDGET = Duration.ofMillis(100);
    /** Twenty seconds of them, since Streams postpones commits during a rebalance. */
    private static final int MOST_TICKS_WITHOUT_HOOK = 200;

    private final Factory factory;
    private PromptCommit promptCommit;
    private ProcessorContext<SpecificRecord, SpecificRecord> context;
    private ResultSinks sinks;
    private CommitHook commitHook;
    private PartitionTrajectories trajectories;
    private Cancellable ticks;
    private boolean busy;
    private boolean hookCalled;
    private int ticksWithoutHook;
    private long expiryStartsMs;
    private Sweep opening;
    private Sweep erasingOpen;
    private Sweep erasingClosed;

    record Factory(
            ModelCache models,
            Remains.Finder remains,
            StateRetention retention,
            String observationsTopic,
            TopologyActivity activity)
            implements ProcessorSupplier<TrajectoryId, Observation, SpecificRecord, SpecificRecord> {
        @Override
        public TrajectoryProcessor get() {
            return new TrajectoryProcessor(this);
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
    private TrajectoryProcessor(Factory factory) {
        this.factory = factory;
    }

    @Override
    public void init(ProcessorContext<SpecificRecord, SpecificRecord> context) {
        this.context = context;
        promptCommit = new PromptCommit(PromptCommit.Step.INVERT);
        sinks = new ResultSinks(context, factory.observationsTopic(), factory.activity());
        Resumptions resumptions = new Resumptions(factory.remains());
        trajectories = new PartitionTrajectories(context, factory.models(), sinks, factory.retention(), resumptions);
        commitHook = context.getStateStore(CommitHook.NAME);
        commitHook.beforeEachCommit(() -> {
            hookCalled = true;
            trajectories.flush();
            resumptions.beforeCommit();
            factory.activity().waiting(context.taskId(), trajectories.unfinished());
        });
        // Nothing expires at first: what a trajectory waits for may have reached the topic while no instance ran.
        expiryStartsMs =
                context.currentSystemTimeMs() + factory.retention().modelWait().toMillis();
        opening = new Sweep(factory.models()::revision, trajectories::reviewHeld, trajectories::openNext);
        erasingOpen = erasing(ProgressStore.OPEN);
        erasingClosed = erasing(ProgressStore.CLOSED);
        busy = true;
        ticks = context.schedule(BUSY_TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    @Override
    public void process(Record<TrajectoryId, Observation> record) {
        long sentBefore = sinks.sent();
        trajectories.observe(record.key(), record.value());
        flushUntilHookIsCalled();
        promptCommit.afterRecord(context, record.value(), record.timestamp(), sinks.sent() > sentBefore);
        pace(busy || trajectories.awaitsAModel() || erasingOpen.isDue());
    }

    @Override
    public void close() {
        if (commitHook != null) {
            commitHook.clearCache();
            factory.activity().waiting(context.taskId(), 0);
        }
    }

    private void tick(long nowMs) {
        if (!hookCalled && ++ticksWithoutHook > MOST_TICKS_WITHOUT_HOOK) {
            throw new FailureException("Kafka Streams does not call the hook that saves the state at each commit. "
                    + "Use the version of Kafka Streams that comes with Afluente.");
        }
        long end = System.nanoTime() + TICK_BUDGET.toNanos();
        boolean more = true;
        while (more && System.nanoTime() < end) {
            more = opening.next()
                    || trajectories.releaseNext()
                    || trajectories.resumeNext()
                    || erasingOpen.next()
                    || erasingClosed.next()
                    || (nowMs >= expiryStartsMs && trajectories.expireNext());
        }
        flushUntilHookIsCalled();
        pace(more || !hookCalled || trajectories.awaitsAModel());
    }

    /** Leaves nothing in the heap that a commit without the hook would lose, and asks for a commit to try the hook. */
    private void flushUntilHookIsCalled() {
        if (!hookCalled) {
            trajectories.flush();
            context.commit();
        }
    }

    private void pace(boolean hasWork) {
        if (hasWork != busy) {
            ticks.cancel();
            busy = hasWork;
            ticks = context.schedule(busy ? BUSY_TICK : IDLE_TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
        }
    }

    private Sweep erasing(char kind) {
        return new Sweep(factory.models().publications::revision, () -> {}, last -> trajectories.eraseNext(kind, last));
    }
}
