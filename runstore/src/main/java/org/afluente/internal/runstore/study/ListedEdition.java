package org.afluente.internal.runstore.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;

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

    /** What changed since its parent, in words. {@code hydros} words a list of ids. */
    public List<String> causes(Function<List<Integer>, String> hydros) {
        return value.getChanges().stream()
                .map(change -> switch (change) {
                    case "closed" -> "closed through " + value.getThrough();
                    case "corrected" ->
                        "corrected "
                                + (value.getCorrected().isEmpty()
                                        ? "measurements"
                                        : hydros.apply(value.getCorrected()));
                    case "forecast" -> value.getForecast() == null ? "forecast ended" : "new forecast";
                    case "case" -> "case replaced";
                    default -> change;
                })
                .toList();
    }

    public List<Finding> warnings() {
        return value.getWarnings().stream()
                .map(each -> new Finding(each.getCode(), each.getMessage(), each.getHydroId()))
                .toList();
    }

    public static String forecastWords(int members, String hydros, String through) {
        return (members == 1 ? "" : Text.count(members, "member") + " of ") + hydros + " through " + through;
    }
}
