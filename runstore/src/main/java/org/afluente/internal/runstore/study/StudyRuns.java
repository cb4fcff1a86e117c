package org.afluente.internal.runstore.study;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.schemas.kafka.Topic;

/** Finds runs by the name of their study. For one thread. */
public final class StudyRuns implements AutoCloseable {
    private final Logs logs;
    private final RunCatalog catalog;

    public StudyRuns(Logs logs) {
        this.logs = logs;
        catalog = new RunCatalog(logs, run -> true);
    }

    /** A study's editions, of which nothing is read yet. */
    public static LatestValues<EditionKey, EditionValue> editions(Logs logs, String study) {
        return new LatestValues<>(logs, Topic.EDITIONS, key -> key.getStudy().equals(study));
    }

    /** The run of the newest edition that Kafka holds in full. Without one, the study's newest run, whatever its state. */
    public Optional<String> current(String study) {
        try (var editions = editions(logs, study)) {
            editions.refresh();
            List<ListedEdition> listed;
            Optional<String> complete;
            // Between the two reads, a roller may list a new edition and delete the runs of all those that were seen.
            do {
                listed = ListedEdition.newestFirst(editions.values());
                catalog.refresh();
                complete = listed.stream()
                        .map(ListedEdition::run)
                        .filter(this::isComplete)
                        .findFirst();
                editions.refresh();
            } while (!listed.equals(ListedEdition.newestFirst(editions.values())));
            return complete.or(() -> newestRun(study));
        }
    }

    /** The studies that had a run at the last call of {@link #current}. */
    public SortedSet<String> studies() {
        return new TreeSet<>(catalog.runs().stream().map(this::studyOf).toList());
    }

    @Override
    public void close() {
        catalog.close();
    }

    private boolean isComplete(String run) {
        catalog.requireReadable(run);
        return catalog.manifest(run).isPresent()
                && catalog.holdings(List.of(run)).get(0).status() == Holdings.Completeness.COMPLETE;
    }

    private Optional<String> newestRun(String study) {
        Optional<String> newest = catalog.runs().stream()
                .filter(run -> studyOf(run).equals(study))
                .findFirst();
        if (newest.isEmpty()) {
            // A manifest that cannot be decoded may be this study's.
            catalog.requireReadable("");
        }
        return newest;
    }

    private String studyOf(String run) {
        return catalog.manifest(run).orElseThrow().getStudy();
    }
}
