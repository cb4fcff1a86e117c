package org.afluente.internal.streams.topology;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.streams.state.OriginalRecord;
import org.afluente.internal.streams.state.TrajectoryId;
import org.apache.kafka.streams.processor.TaskId;

/** What the topology has done in this process. Work that is repeated after an aborted transaction counts again. */
public final class TopologyActivity {
    private final BoundedLog log;
    private final LongAdder vectors = new LongAdder();
    private final LongAdder implausible = new LongAdder();
    private final Map<RejectionCode, LongAdder> rejections = new EnumMap<>(RejectionCode.class);
    private final Map<TaskId, Long> waitingByTask = new ConcurrentHashMap<>();

    public TopologyActivity(Consumer<String> warnings) {
        log = new BoundedLog(warnings, System::nanoTime);
        for (RejectionCode code : RejectionCode.values()) {
            rejections.put(code, new LongAdder());
        }
    }

    public BoundedLog log() {
        return log;
    }

    public long vectorsInverted() {
        return vectors.sum();
    }

    /** Those that were inverted to noise beyond {@link NoiseStatistics#IMPLAUSIBLE}. */
    public long implausibleValues() {
        return implausible.sum();
    }

    /** Every code, also those that have not occurred. */
    public Map<String, Long> rejectionsByCode() {
        Map<String, Long> counts = new LinkedHashMap<>();
        rejections.forEach((code, count) -> counts.put(code.label(), count.sum()));
        return counts;
    }

    /** Those that have begun and not finished, in the partitions that this instance holds. */
    public long trajectoriesWaiting() {
        return waitingByTask.values().stream().mapToLong(Long::longValue).sum();
    }

    void inverted() {
        vectors.increment();
    }

    void implausible(TrajectoryId id, int entityId, int stage, double value, double noise) {
        implausible.increment();
        log.warn(
                "implausible values",
                () -> "The value " + Text.number(value) + " of "
                        + id.entityClass().describe(entityId)
                        + " at stage position " + stage + " has a noise of " + Text.number(noise)
                        + ", beyond the bound of " + (int) NoiseStatistics.IMPLAUSIBLE
                        + ". It is used, but it or one of its lags is likely a gap code or in a wrong unit. Run "
                        + id.run() + ", " + StageOrder.describe(id.vectorKey(stage)) + ".");
    }

    void rejected(String topic, OriginalRecord origin, Rejection rejection) {
        Objects.requireNonNull(rejections.get(rejection.code())).increment();
        String code = rejection.code().label();
        log.warn(
                "records rejected as " + code,
                () -> "Rejected offset " + origin.offset() + " of " + topic + "-" + origin.partition() + " as " + code
                        + ": " + rejection.reason());
    }

    void waiting(TaskId task, long trajectories) {
        waitingByTask.put(task, trajectories);
    }
}
