package org.afluente.internal.runstore.index;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;

/** The searches for some runs, one to a topic. Each goes on from where it stopped, unless the log has lost records. */
public final class Searches {
    private final ClusterClients clients;
    private final Map<String, Sections> runs;
    private final Map<Topic<?, ?>, KeySearch<?>> searches = new HashMap<>();

    public Searches(ClusterClients clients, Map<String, Sections> runs) {
        this.clients = clients;
        this.runs = runs;
    }

    /** Searches the topic up to these offsets. {@code whileBlocked} runs every second that a transaction holds it up. */
    public KeySearch<?> of(Topic<?, ?> topic, RetainedOffsets retained, Runnable whileBlocked) {
        KeySearch<?> search = searches.remove(topic); // One that fails half way is not kept.
        if (search == null || !search.isValidFor(retained)) {
            search = new KeySearch<>(clients, topic, runs, retained);
        }
        search.catchUp(retained, whileBlocked);
        searches.put(topic, search);
        return search;
    }

    /** Where an earlier search found all of the part. */
    public Optional<PartValue> earlier(Part part) {
        return Optional.ofNullable(searches.get(part.topic()))
                .map(search -> search.of(part))
                .filter(FoundPart::isWhole)
                .map(FoundPart::location);
    }

    public void forget(Topic<?, ?> topic) {
        searches.remove(topic);
    }
}
