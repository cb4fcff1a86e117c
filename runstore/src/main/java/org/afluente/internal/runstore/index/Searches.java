package org.afluente.internal.runstore.index;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.afluente.avro.PartValue;
import org.afluente.internal.runstore.log.Logs;
import org.afluente.internal.runstore.log.RetainedOffsets;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.Topic;

/** The searches for some runs, one to a topic. Each goes on from where it stopped, unless the log has lost records. */
public final class Searches {
    private final Logs logs;
    private final Map<String, Sections> runs;
    private final Runnable whileBlocked;
    private final Map<Topic<?, ?>, KeySearch<?>> searches = new HashMap<>();

    /** {@code whileBlocked} runs every second that a transaction holds up a search. */
    public Searches(Logs logs, Map<String, Sections> runs, Runnable whileBlocked) {
        this.whileBlocked = whileBlocked;
        this.logs = logs;
        this.runs = runs;
    }

    /** Searches the topic up to these offsets. */
    public KeySearch<?> of(Topic<?, ?> topic, RetainedOffsets retained) {
        KeySearch<?> search = searches.remove(topic); // One that fails half way is not kept.
        if (search == null || !search.isValidFor(retained)) {
            search = new KeySearch<>(logs, topic, runs, retained);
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
