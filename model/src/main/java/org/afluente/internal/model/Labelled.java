package org.afluente.internal.model;

import java.util.Locale;
import java.util.Optional;

/** An enum whose constants appear in files and records under their lower-case names. */
public interface Labelled {
    String name();

    default String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    static <E extends Enum<E> & Labelled> Optional<E> parse(Class<E> type, String label) {
        for (E value : type.getEnumConstants()) {
            if (value.label().equals(label)) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }
}
