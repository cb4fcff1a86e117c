package org.afluente.internal.service.web;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.avro.RunValue;
import org.afluente.internal.runstore.Holdings;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.index.Inventory;
import org.afluente.internal.runstore.kafka.ClusterClients;

/**
 * The runs as the index shows them.
 *
 * @param byId newest first
 * @param unreadable the ids of those that are left out
 */
record Runs(Map<String, Run> byId, Set<String> deleted, List<String> unreadable) {
    /** The status of a run of which the index cannot tell how much is there, as on a mirror. */
    static final String UNCHECKED = "unchecked";

    /** @param grewAtMs when more of it was last seen to be published, or else its start */
    record Run(
            String run,
            String study,
            String status,
            long startedAtMs,
            int stages,
            long records,
            long published,
            long grewAtMs) {}

    /** That of an edition's run, which may not have arrived yet. */
    String statusOf(String id) {
        Run run = byId.get(id);
        return run != null ? run.status : deleted.contains(id) ? "deleted" : UNCHECKED;
    }

    List<String> problems() {
        return unreadable.stream()
                .map(id -> "Run " + id + " is left out, because this schema registry cannot decode its manifest.")
                .toList();
    }

    static final class Reader implements Source.Reader<Runs> {
        private final ClusterClients clients;
        private final RunCatalog catalog;
        private Map<String, Run> earlier = Map.of();
        private long judgedNanos = System.nanoTime();

        Reader(ClusterClients clients) {
            this.clients = clients;
            catalog = new RunCatalog(clients, run -> true);
        }

        @Override
        public Runs read() {
            catalog.refreshSettled();
            Inventory inventory = new Inventory(clients, catalog.index());
            Map<String, Run> runs = new LinkedHashMap<>();
            // While one run is published, the complete ones are not judged again with each of its parts.
            boolean judgesAll = System.nanoTime() - judgedNanos > Source.BETWEEN_READS.toNanos();
            judgedNanos = judgesAll ? System.nanoTime() : judgedNanos;
            for (String id : catalog.runs()) {
                RunValue manifest = catalog.manifest(id).orElseThrow();
                Run before = earlier.get(id);
                boolean stands = !judgesAll
                        && before != null
                        && before.status.equals("complete")
                        && Holdings.isDeclaredComplete(manifest);
                runs.put(id, stands ? before : run(id, manifest, inventory.byIndex(id, manifest)));
            }
            earlier = runs;
            return new Runs(
                    runs,
                    catalog.index().runs().stream().filter(catalog::isDeleted).collect(Collectors.toSet()),
                    catalog.unreadableRuns());
        }

        private Run run(String id, RunValue manifest, Optional<Holdings> held) {
            long published = held.map(Holdings::published).orElse(0L);
            Run before = earlier.get(id);
            return new Run(
                    id,
                    manifest.getStudy(),
                    held.map(each -> each.status().name().toLowerCase(Locale.ROOT))
                            .orElse(UNCHECKED),
                    manifest.getStartedAtMs(),
                    manifest.getStages().size(),
                    held.map(Holdings::records).orElse(0L),
                    published,
                    before == null
                            ? manifest.getStartedAtMs()
                            : before.published == published ? before.grewAtMs : System.currentTimeMillis());
        }

        @Override
        public void close() {
            catalog.close();
        }
    }
}
