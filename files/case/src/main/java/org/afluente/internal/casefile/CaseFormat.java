package org.afluente.internal.casefile;

import java.util.List;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.tables.json.JsonValue;

/** The generations of Cobre's case format between which the same data gives other scenarios. */
enum CaseFormat {
    /** Also any case that shows no sign of its version. */
    UNTIL_0_12,
    OF_0_13,
    FROM_0_14,
    /** Cobre's successor. See {@link NovomodeloSign}. */
    NOVOMODELO;

    /** A case does not state its version, so Cobre's is inferred from the keys that each one introduced. */
    static CaseFormat recognise(JsonValue config, JsonValue stages, JsonValue hydros, List<FlowSeries> history) {
        if (config.peek("training").peek("selection").isPresent()
                || config.peek("simulation").peek("selection").isPresent()
                || anyHas(stages.peek("stages"), "num_openings")) {
            return FROM_0_14;
        }
        boolean windowedHistory = history.stream().anyMatch(series -> series.endDays() != null);
        return windowedHistory || anyHas(hydros.peek("hydros"), "unit_groups") ? OF_0_13 : UNTIL_0_12;
    }

    boolean isBefore(CaseFormat other) {
        return compareTo(other) < 0;
    }

    private static boolean anyHas(JsonValue list, String key) {
        return list.list().stream().anyMatch(entry -> entry.peek(key).isPresent());
    }
}
