package org.afluente.internal.importer.meaning;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the importer asks of its lists of rows, columns and plants. */
public final class Lists {
    private Lists() {}

    public static <T> List<T> only(Collection<T> items, Predicate<? super T> test) {
        return items.stream().filter(test).toList();
    }

    /** Those that pass, or all if none does. */
    public static <T> List<T> prefer(List<T> items, Predicate<? super T> test) {
        return any(items, test) ? only(items, test) : items;
    }

    public static <T> T firstOr(Collection<T> items, Predicate<? super T> test, T otherwise) {
        return items.stream().filter(test).findFirst().orElse(otherwise);
    }

    public static <T> boolean any(Collection<T> items, Predicate<? super T> test) {
        return items.stream().anyMatch(test);
    }

    public static <T, R> List<R> map(Collection<T> items, Function<? super T, R> function) {
        return items.stream().map(function).toList();
    }

    public static <T> List<T> concat(Collection<T> first, Collection<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    public static <T> List<T> first(List<T> items, int most) {
        return items.subList(0, Math.min(most, items.size()));
    }

    /** From 0 up to the end, which is left out. */
    public static List<Integer> range(int end) {
        return IntStream.range(0, end).boxed().toList();
    }
}
