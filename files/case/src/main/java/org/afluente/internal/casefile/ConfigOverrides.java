package org.afluente.internal.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.text.TypedText;

/** Writes the values of {@code --set} and its like into config.json as read. */
record ConfigOverrides(JsonValue root) {
    private static final Map<String, String> COUNT_KEYS =
            Map.of("training", "forward_passes", "simulation", "num_scenarios");
    private static final List<String> SETTABLE = settableKeys();

    void apply(Overrides.Entry entry, CaseFolder folder) {
        String key = entry.key();
        if (SETTABLE.stream().noneMatch(known -> known.equals(key) || known.startsWith(key + "."))) {
            folder.warn(
                    "unknown-key",
                    entry.flag() + ": the key " + TypedText.quote(key)
                            + " is not a setting of the scenarios and has no effect."
                            + likelySetting(key)
                                    .map(known -> " Did you mean \"" + known + "\"?")
                                    .orElse(""));
            return;
        }
        List<String> path = List.of(key.split("\\."));
        dropShortForm(path.subList(0, path.size() - 1));
        root.override(entry);
        // A count has two spellings, and the file may use the other one.
        String phase = path.get(0);
        String count = COUNT_KEYS.get(phase);
        if (count != null && path.size() > 1) {
            if (path.get(1).equals(count) && root.peek(phase).peek("selection").isObject()) {
                root.put(List.of(phase, "selection", count), "null");
            } else if (path.get(1).equals("selection")
                    && root.peek(phase).peek("selection").peek(count).isPresent()) {
                root.put(List.of(phase, count), "null");
            }
        }
    }

    /** The file may give a scheme as a word and years as a list, which have no members to set. */
    private void dropShortForm(List<String> path) {
        if (path.size() == 3 && path.get(1).equals("scenario_source")) {
            JsonValue value = root.peek(path.get(0)).peek(path.get(1)).peek(path.get(2));
            if (value.isPresent() && !value.isObject()) {
                root.put(path, "null");
            }
        }
    }

    private static Optional<String> likelySetting(String key) {
        return TypedText.likely(key, SETTABLE)
                .or(() -> SETTABLE.stream()
                        .filter(known -> known.endsWith("." + key.substring(key.lastIndexOf('.') + 1)))
                        .findFirst());
    }

    private static List<String> settableKeys() {
        List<String> keys = new ArrayList<>(List.of(
                "training.tree_seed",
                "training.stopping_rules",
                ConfigFile.OPENINGS_SOURCE,
                "estimation.max_order",
                "estimation.order_selection",
                "estimation.min_observations_per_season",
                "estimation.max_coefficient_magnitude",
                "estimation.history_years.from",
                "estimation.history_years.to",
                CaseData.LAW_KEY,
                "modeling.inflow_residual.distribution",
                "sampling.matched",
                "estimation.correlation",
                FactorForm.KEY,
                "modeling.inflow_non_negativity.method"));
        for (Phase phase : Phase.values()) {
            String count = Objects.requireNonNull(COUNT_KEYS.get(phase.label()));
            Stream.of("enabled", count, "selection.method", "selection." + count)
                    .forEach(key -> keys.add(phase.label() + "." + key));
            Stream.of(
                            "seed",
                            "inflow.scheme",
                            "load.scheme",
                            "ncs.scheme",
                            "historical_years",
                            "historical_years.from",
                            "historical_years.to")
                    .forEach(key -> keys.add(phase.label() + ".scenario_source." + key));
        }
        return keys;
    }
}
