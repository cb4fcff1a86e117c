package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a forecast's file, in any order, by hydro and dates. */
final class ForecastRows {

    private record Key(int hydroId, LocalDate start, LocalDate end) {}

    private ForecastRows() {}

    /** {@code memberOfRow} is empty where the file has no such column. */
    static Forecast gather(List<Measurement.Row> rows, List<String> memberOfRow) {
        List<String> members =
                memberOfRow.isEmpty() ? List.of("") : List.copyOf(new TreeSet<>(new HashSet<>(memberOfRow)));
        if (members.size() > 1 && members.contains("")) {
            throw new InputException(
                    rows.get(memberOfRow.indexOf("")).place(), "the member is missing", "Name it in every row.");
        }
        Map<Key, Measurement.@Nullable Row[]> byKey = new LinkedHashMap<>();
        for (int index = 0; index < rows.size(); index++) {
            Measurement.Row row = rows.get(index);
            Measurement value = row.measurement();
            int member = memberOfRow.isEmpty() ? 0 : Collections.binarySearch(members, memberOfRow.get(index));
            Measurement.@Nullable Row[] byMember =
                    byKey.computeIfAbsent(new Key(value.hydroId(), value.start(), value.end()), key -> {
                        SizeLimits.requireHeap(row.place(), "the forecast", 16.0 * byKey.size() * members.size());
                        return new Measurement.Row[members.size()];
                    });
            Measurement.Row earlier = byMember[member];
            if (earlier != null && earlier.measurement().valueM3s() != value.valueM3s()) {
                throw new InputException(
                        row.place(),
                        "hydro " + value.hydroId() + " from " + value.start() + " has another value in "
                                + earlier.place(),
                        memberOfRow.isEmpty()
                                ? "Remove one of the two rows or, for an ensemble, tell them apart in a column named member."
                                : "Remove one of the two rows, or correct its member.");
            }
            byMember[member] = row;
        }
        return new Forecast(
                members,
                byKey.entrySet().stream()
                        .map(each -> entry(each.getKey(), each.getValue()))
                        .toList());
    }

    private static Forecast.Entry entry(Key key, Measurement.@Nullable Row[] byMember) {
        double[] values = new double[byMember.length];
        for (int member = 0; member < values.length; member++) {
            Measurement.Row row = byMember[member];
            values[member] = row == null ? Double.NaN : row.measurement().valueM3s();
        }
        return new Forecast.Entry(
                key.hydroId,
                key.start,
                key.end,
                values,
                member -> Objects.requireNonNull(byMember[member]).place());
    }
}
