package org.afluente.internal.model.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Values that the command line puts in place of config.json's. A later one wins. */
public record Overrides(List<Entry> entries) {
    public static final Overrides NONE = new Overrides(List.of());

    /** {@code key} is a dotted path. */
    public record Entry(String flag, String key, String text) {}

    public static Overrides set(Map<String, String> textByKey) {
        return NONE.and("--set", textByKey);
    }

    public Overrides and(String flag, Map<String, String> textByKey) {
        Stream<Entry> added = textByKey.entrySet().stream().map(one -> new Entry(flag, one.getKey(), one.getValue()));
        return new Overrides(Stream.concat(entries.stream(), added).toList());
    }

    /** Those in force, each as KEY=VALUE. */
    public List<String> settings() {
        Map<String, String> byKey = new LinkedHashMap<>();
        entries.forEach(entry -> byKey.put(entry.key(), entry.key() + "=" + entry.text()));
        return List.copyOf(byKey.values());
    }

    /** The flag and key to blame for the value at {@code path}, if a flag wrote all or part of it. */
    public Optional<String> placeOf(String path) {
        return last(entry -> isWithin(path, entry.key()))
                .map(entry -> entry.flag() + " " + path)
                .or(() -> last(entry -> isWithin(entry.key(), path)).map(entry -> entry.flag() + " " + entry.key()));
    }

    private Optional<Entry> last(Predicate<Entry> wanted) {
        return entries.stream().filter(wanted).reduce((earlier, later) -> later);
    }

    private static boolean isWithin(String path, String outer) {
        return path.equals(outer) || path.startsWith(outer + ".") || path.startsWith(outer + "[");
    }
}
