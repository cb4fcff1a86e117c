package org.afluente.internal.edition.forecast;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.afluente.internal.edition.Unused;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.ForecastBand;
import org.afluente.internal.model.run.NoiseShift;

/**
 * What an edition takes from a forecast.
 *
 * @param hydroIds those that it has a value for at some stage, ascending
 * @param stages those at which it has any
 * @param bands by slot, for those hydros; and for the slot after the last hydro, their sum, where it has them all
 * @param flaws what could not be followed at all
 * @param unused the places of the values that count for no stage
 */
public record FollowedForecast(
        int members,
        List<Integer> hydroIds,
        List<Stage> stages,
        List<NoiseShift> shifts,
        Map<Integer, ForecastBand> bands,
        List<Flaw> flaws,
        Map<Unused, List<String>> unused,
        List<Finding> warnings) {

    public static final FollowedForecast NONE =
            new FollowedForecast(0, List.of(), List.of(), List.of(), Map.of(), List.of(), Map.of(), List.of());

    public boolean isEmpty() {
        return stages.isEmpty();
    }

    /** The last day of its last stage. It must not be empty. */
    public LocalDate through() {
        return stages.get(stages.size() - 1).end().minusDays(1);
    }
}
