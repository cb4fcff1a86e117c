package org.afluente.internal.runstore.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;

/** A record of the editions topic. */
public record ListedEdition(EditionKey key, EditionValue value) {
    /** Newest first, from what {@link LatestValues} has read. */
    public static List<ListedEdition> newestFirst(Map<EditionKey, EditionValue> records) {
        List<ListedEdition> editions = new ArrayList<>();
        records.forEach((key, value) -> editions.add(new ListedEdition(key, value)));
        Collections.reverse(editions);
        return editions;
    }

    public String study() {
        return key.getStudy();
    }

    public String run() {
        return value.getRun();
    }
}
