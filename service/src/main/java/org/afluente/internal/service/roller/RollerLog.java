package org.afluente.internal.service.roller;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.afluente.internal.edition.Drift;
import org.afluente.internal.edition.Edition;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.edition.Measurements;
import org.afluente.internal.edition.PastStage;
import org.afluente.internal.model.Finding;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.streams.topology.BoundedLog;
import org.jspecify.annotations.Nullable;

/** What a roller tells those who watch it: its editions, its warnings, and the figures of its metrics. */
public final class RollerLog {
    /** Is called from the roller's thread. */
    public interface Listener {
        /** The newest edition: once when the roller starts, and then each new one. */
        void edition(ListedEdition edition, boolean isNew, List<Integer> awaited);

        /** A fixed horizon has no stage left. */
        void ended(String study, LocalDate through);

        void warning(String line);
    }

    /**
     * The newest edition, as its roller sees it.
     *
     * @param estimated how many hydros are estimated in the last closed stage
     */
    public record Status(long publishedAtMs, int overdue, int estimated, Drift drift) {
        static Status of(ListedEdition listed, Measurements measurements, Edition edition) {
            List<PastStage> past = edition.past();
            return new Status(
                    listed.value().getPublishedAtMs(),
                    measurements.overdue().size(),
                    past.isEmpty() ? 0 : past.get(past.size() - 1).estimated().cardinality(),
                    edition.drift());
        }
    }

    final Listener listener;
    private final String study;
    private final BoundedLog lines;
    private final Map<String, LongAdder> rejections = new ConcurrentHashMap<>();
    private Set<Finding> said = Set.of();
    private volatile boolean leading;
    private volatile @Nullable Status status;
    private volatile @Nullable String problem;

    RollerLog(String study, Listener listener) {
        this.study = study;
        this.listener = listener;
        lines = new BoundedLog(listener::warning, System::nanoTime);
        Arrays.stream(Fault.Code.values()).forEach(code -> rejections.put(code.label(), new LongAdder()));
    }

    public String study() {
        return study;
    }

    /** As of its last write, since only a write shows that another has taken over. */
    public boolean isLeading() {
        return leading;
    }

    /** Empty while the roller starts, and once it has ended. */
    public Optional<Status> status() {
        return Optional.ofNullable(status);
    }

    /** Why the roller cannot publish, as one line. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** By code, the measurements and forecasts that this process rejected. */
    public Map<String, ? extends Number> rejections() {
        return Collections.unmodifiableMap(rejections);
    }

    void warn(String kind, String message) {
        lines.warn(kind, () -> study + ": " + message);
    }

    /** Says those that the last edition did not have. */
    void warnOf(List<Finding> findings) {
        findings.stream()
                .filter(finding -> !said.contains(finding))
                .forEach(finding -> warn("warnings of " + finding.code(), finding.message()));
        said = Set.copyOf(findings);
    }

    void rejected(Rejected record) {
        String code = record.value().getCode();
        Objects.requireNonNull(rejections.get(code)).increment();
        warn(
                "records rejected as " + code,
                "rejected offset " + record.key().getOffset() + " of "
                        + record.key().getTopic() + " as " + code + ". "
                        + record.value().getReason());
    }

    void working(boolean leads, @Nullable Status now) {
        leading = leads;
        status = now;
        problem = null;
    }

    void failed(String cause) {
        String line = BoundedLog.asLine("The roller of " + study + " cannot go on: " + cause.replace('\n', ' '));
        if (!line.equals(problem)) {
            lines.warn("failures", () -> line + " It keeps trying.");
        }
        problem = line;
    }

    /** For a roller that has given up, in a process that goes on. */
    public void stopped(Throwable cause) {
        String line = BoundedLog.asLine("The roller of " + study + " has stopped: "
                + String.valueOf(cause.getMessage()).replace('\n', ' '));
        working(false, null);
        problem = line;
        listener.warning(line);
    }

    void tick() {
        lines.tick();
    }

    void flush() {
        lines.flush();
    }
}
