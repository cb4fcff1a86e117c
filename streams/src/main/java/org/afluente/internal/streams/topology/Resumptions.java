package org.afluente.internal.streams.topology;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Future;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.afluente.internal.streams.state.TrajectoryId;
import org.jspecify.annotations.Nullable;

/** The trajectories of one partition that wait to learn their {@link Remains}, which are looked for in batches. */
final class Resumptions {
    /**
     * @param publication of the run, when the question was put
     * @param remains null if the topics could not be read, and {@code failure} then says why
     */
    record Answer(
            TrajectoryId id, long publication, @Nullable Remains remains, String failure) {}

    private final Remains.Finder finder;

    // A trajectory moves through these in order. Its earlier vectors can be found only once they are committed.
    private final Map<TrajectoryId, Long> uncommitted = new HashMap<>();
    private final Map<TrajectoryId, Long> unasked = new HashMap<>();
    private final Map<TrajectoryId, Long> asked = new HashMap<>();
    private final Queue<Answer> answers = new ArrayDeque<>();
    private @Nullable Future<Map<TrajectoryId, Remains>> search;

    Resumptions(Remains.Finder finder) {
        this.finder = finder;
    }

    void ask(TrajectoryId id, long publication) {
        uncommitted.put(id, publication);
    }

    void beforeCommit() {
        unasked.putAll(uncommitted);
        uncommitted.clear();
    }

    /** Null while there is none. It never waits. */
    @Nullable
    Answer next() {
        if (search == null && answers.isEmpty() && !unasked.isEmpty()) {
            asked.putAll(unasked);
            unasked.clear();
            search = finder.find(Set.copyOf(asked.keySet()));
        }
        if (search != null && search.isDone()) {
            collect(search);
            asked.clear();
            search = null;
        }
        Answer answer = answers.poll();
        if (answer != null) {
            // Each observation that came meanwhile asked again.
            uncommitted.remove(answer.id(), answer.publication());
            unasked.remove(answer.id(), answer.publication());
        }
        return answer;
    }

    private void collect(Future<Map<TrajectoryId, Remains>> done) {
        try {
            Map<TrajectoryId, Remains> found = Parallel.await(done);
            asked.forEach((id, publication) ->
                    answers.add(new Answer(id, publication, found.getOrDefault(id, Remains.NONE), "")));
        } catch (FailureException | RegistryUnavailableException e) {
            asked.forEach((id, publication) ->
                    answers.add(new Answer(id, publication, null, String.valueOf(e.getMessage()))));
        }
    }
}
