package org.afluente.internal.model.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Entity;

/** Looks for what is legal in a record but would mislead a fit. */
final class RecordChecks {
    private RecordChecks() {}

    static List<Finding> of(SeasonalRecord record, List<Entity> hydros, String file) {
        List<Finding> findings = new ArrayList<>();
        SortedMap<Integer, List<Entity>> paddedFrom = new TreeMap<>();
        Set<Entity> neverDry = new HashSet<>();
        for (int hydro = 0; hydro < hydros.size(); hydro++) {
            Entity entity = hydros.get(hydro);
            double[] values = record.values()[hydro];
            int first = 0;
            int last = values.length - 1;
            while (first <= last && Double.isNaN(values[first])) {
                first++;
            }
            while (first <= last && Double.isNaN(values[last])) {
                last--;
            }
            List<String> gaps = IntStream.rangeClosed(first, last)
                    .filter(offset -> Double.isNaN(values[offset]))
                    .mapToObj(offset -> record.cycle().describe(record.firstPeriod() + offset))
                    .toList();
            if (!gaps.isEmpty()) {
                findings.add(new Finding(
                        "history-gap",
                        file + ": " + entity.describe() + " has no inflow for " + Text.list(gaps)
                                + "; the fit uses the pairs that exist, and no window crosses the gap",
                        entity.id()));
            }
            int padding = Padding.start(values, last + 1, record.cycle().size());
            if (padding <= last) {
                if (Padding.start(values, last + 1, 1) <= last) {
                    neverDry.add(entity);
                }
                paddedFrom.computeIfAbsent(padding, offset -> new ArrayList<>()).add(entity);
            }
        }
        paddedFrom.forEach((offset, entities) -> {
            // A river that has run dry before may really end dry, so it counts only if most hydros stop with it.
            if (2 * entities.size() > hydros.size() || !Collections.disjoint(entities, neverDry)) {
                findings.add(padded(record, offset, entities, file));
            }
        });
        return findings;
    }

    private static Finding padded(SeasonalRecord record, int offset, List<Entity> entities, String file) {
        int period = record.firstPeriod() + offset;
        return new Finding(
                "history-padded",
                file + ": from " + record.cycle().describe(period) + " the record is all zeros for "
                        + Text.list(entities.stream().map(Entity::describe).toList())
                        + ", which looks like padding and is fitted as a drought; delete the rows from "
                        + record.cycle().start(period) + " on, or mark them NA",
                entities.size() == 1 ? entities.get(0).id() : null);
    }
}
