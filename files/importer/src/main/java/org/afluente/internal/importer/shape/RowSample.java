package org.afluente.internal.importer.shape;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.Lists;

/** Enough of a table's rows to judge its columns by: runs from its start, and any row with a new label. */
public final class RowSample {
    public static final int MOST_LABELS = 16; // A column with no more texts than this sorts the rows into kinds.
    private static final int RUN = 32;
    private static final int MOST_ROWS = 1 << 17;
    private static final int MOST_CELLS = 1 << 22;

    public final Map<Long, List<String>> rows = new TreeMap<>(); // By their place among all the rows, from 0.
    public long total;
    private List<Set<String>> labels = List.of();
    private final Set<Long> rare = new HashSet<>();
    private int stride = 1;

    void offer(int width, IntFunction<String> cells) {
        labels = total > 0 ? labels : Lists.map(Lists.range(width), column -> new HashSet<>());
        boolean fresh = false;
        for (int column = 0; column < width; column++) {
            Set<String> seen = labels.get(column);
            fresh |= seen.size() <= MOST_LABELS + 1 && seen.add(cells.apply(column));
        }
        if (fresh || (total < MOST_ROWS && total / RUN % stride == 0)) {
            rows.put(total, IntStream.range(0, width).mapToObj(cells).toList());
            rare.add(fresh ? total : 0);
        }
        if (++total < MOST_ROWS && total / stride > Math.min(64 * RUN, MOST_CELLS / width)) {
            stride *= 2;
            rows.keySet().removeIf(row -> row / RUN % stride != 0 && !rare.contains(row));
        }
    }
}
