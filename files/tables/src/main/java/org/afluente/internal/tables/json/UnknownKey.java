package org.afluente.internal.tables.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.TypedText;

/** A key that has a value, and that no reader asked for. One stands for the same key in all entries of a list. */
public final class UnknownKey {
    private final JsonValue firstOwner;
    private final String key;
    private int count;

    private UnknownKey(JsonValue firstOwner, String key) {
        this.firstOwner = firstOwner;
        this.key = key;
    }

    /** In the order of the file. Call it once every reader of {@code root} is done. */
    public static List<UnknownKey> in(JsonValue root) {
        Map<KnownKeys, UnknownKey> found = new LinkedHashMap<>();
        collect(root, found);
        return List.copyOf(found.values());
    }

    public String message() {
        String place = firstOwner.peek(key).isOverridden() ? firstOwner.place() : firstOwner.placeInFile();
        return place + ": the key " + TypedText.quote(key) + " is not known and has no effect"
                + (count == 1 ? "" : ", here and in " + Text.count(count - 1, "more place")) + "." + advice();
    }

    private String advice() {
        Set<String> read = firstOwner.known.names(member -> member.asked);
        return TypedText.likely(key, firstOwner.known.names(KnownKeys::isKnown))
                .map(name -> " Did you mean \"" + name + "\"?")
                .orElse(read.isEmpty() ? "" : " The keys that are read here are " + String.join(", ", read) + ".");
    }

    private static void collect(JsonValue container, Map<KnownKeys, UnknownKey> found) {
        JsonNode node = container.value;
        for (int index = 0; node.isArray() && index < node.size(); index++) {
            if (node.get(index).isContainerNode()) {
                collect(container.entry(index), found);
            }
        }
        for (Map.Entry<String, JsonNode> member : node.properties()) {
            KnownKeys known = container.known.member(member.getKey());
            if (!known.isKnown() && !member.getValue().isNull()) {
                found.computeIfAbsent(known, first -> new UnknownKey(container, member.getKey())).count++;
            } else if (!known.passedOver && member.getValue().isContainerNode()) {
                collect(container.peek(member.getKey()), found);
            }
        }
    }
}
