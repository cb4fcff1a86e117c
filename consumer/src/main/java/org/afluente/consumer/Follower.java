package org.afluente.consumer;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.runstore.study.StudyRuns;
import org.afluente.internal.schemas.kafka.ClusterSettings;

/**
 * Gives a study's editions in order, each once: the newest when it was made, and then every later one. A call that fails
 * or is interrupted loses none. For one thread, except that any may close it.
 */
public final class Follower implements Iterable<Edition>, AutoCloseable {
    private final ClusterSettings settings;
    private final LatestValues<EditionKey, EditionValue> topic;
    private final Set<ListedEdition> seen = new HashSet<>();
    private final Deque<ListedEdition> due = new ArrayDeque<>();
    private volatile boolean closed;

    Follower(Logs logs, String study) {
        settings = logs.settings();
        topic = StudyRuns.editions(logs, study);
        try {
            topic.refresh();
        } catch (RuntimeException e) {
            topic.close();
            throw e;
        }
        queueUnseen();
        while (due.size() > 1) {
            due.removeFirst();
        }
    }

    /**
     * The next edition, or nothing if none comes within {@code patience} or the follower is closed meanwhile.
     *
     * @throws IllegalStateException if it was closed before the call
     */
    public Optional<Edition> poll(Duration patience) {
        if (closed) {
            throw new IllegalStateException("the follower is closed");
        }
        long start = System.nanoTime();
        return await(() -> Duration.ofNanos(System.nanoTime() - start).compareTo(patience) < 0)
                ? Optional.of(take())
                : Optional.empty();
    }

    /** Goes on from the last edition that was given. It waits for each, and ends only when the follower is closed. */
    @Override
    public Iterator<Edition> iterator() {
        return new Iterator<>() {
            // Closing must not take back what hasNext has promised.
            private boolean promised;

            @Override
            public boolean hasNext() {
                promised = (promised && !due.isEmpty()) || await(() -> true);
                return promised;
            }

            @Override
            public Edition next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                promised = false;
                return take();
            }
        };
    }

    /** Ends a wait on another thread too. */
    @Override
    public void close() {
        closed = true;
        synchronized (topic) {
            topic.close();
        }
    }

    /** Whether an edition is due. Unless one is already, it looks at the topic at least once. */
    private boolean await(BooleanSupplier patient) {
        do {
            Failures.running(settings, this::look);
        } while (!closed && due.isEmpty() && patient.getAsBoolean());
        return !closed && !due.isEmpty();
    }

    private void look() {
        synchronized (topic) {
            if (!closed && due.isEmpty()) {
                topic.poll();
                queueUnseen();
            }
        }
    }

    private void queueUnseen() {
        topic.values().forEach((key, value) -> {
            ListedEdition edition = new ListedEdition(key, value);
            if (seen.add(edition)) {
                due.add(edition);
            }
        });
    }

    private Edition take() {
        return Failures.translating(settings, () -> new Edition(due.removeFirst()));
    }
}
