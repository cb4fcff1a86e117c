package org.afluente.internal.service.web;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.Topic;

/**
 * What the editions and outlooks topics hold of a study.
 *
 * @param editions oldest first; there is at least one
 * @param hydros their outlooks, by id
 * @param sum the outlook of all hydros together
 */
record RolledStudy(List<ListedEdition> editions, SortedMap<Integer, OutlookValue> hydros, OutlookValue sum) {
    /** For a study whose editions have come before its outlooks, as they may on a mirror. */
    private static final OutlookValue NO_OUTLOOK =
            new OutlookValue("", "", null, List.of(), List.of(), List.of(), List.of());

    record Hydro(int id, String name) {}

    ListedEdition newest() {
        return editions.get(editions.size() - 1);
    }

    List<Hydro> named(Collection<Integer> ids) {
        return ids.stream()
                .map(id -> new Hydro(id, hydros.getOrDefault(id, NO_OUTLOOK).getName()))
                .toList();
    }

    /** The first few, in words. */
    String names(List<Integer> ids) {
        return Text.list(named(ids).stream()
                .map(hydro -> hydro.name.isBlank() ? EntityClass.INFLOW.describe(hydro.id) : hydro.name)
                .toList());
    }

    /** Gives the studies by name. */
    static final class Reader implements Source.Reader<Map<String, RolledStudy>> {
        private final LatestValues<EditionKey, EditionValue> editions;
        private final LatestValues<OutlookKey, OutlookValue> outlooks;

        Reader(ClusterClients clients) {
            editions = new LatestValues<>(clients, Topic.EDITIONS, key -> true);
            outlooks = new LatestValues<>(clients, Topic.OUTLOOKS, key -> true);
        }

        @Override
        public Map<String, RolledStudy> read() {
            editions.refreshSettled();
            outlooks.refreshSettled();
            Map<String, RolledStudy> studies = new TreeMap<>();
            editions.values()
                    .forEach((key, value) -> studies.computeIfAbsent(
                                    key.getStudy(),
                                    name -> new RolledStudy(
                                            new ArrayList<>(),
                                            new TreeMap<>(),
                                            outlooks.values().getOrDefault(new OutlookKey(name, null), NO_OUTLOOK)))
                            .editions
                            .add(new ListedEdition(key, value)));
            outlooks.values().forEach((key, value) -> {
                RolledStudy study = studies.get(key.getStudy());
                if (study != null && key.getHydroId() != null) {
                    study.hydros.put(key.getHydroId(), value);
                }
            });
            return studies;
        }

        @Override
        public void close() {
            try (editions) {
                outlooks.close();
            }
        }
    }
}
