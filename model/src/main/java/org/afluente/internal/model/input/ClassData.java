package org.afluente.internal.model.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a case holds on one class.
 *
 * @param entities in slot order
 * @param external null unless a phase uses the external scheme for this class
 */
public record ClassData(
        List<Entity> entities,
        List<SeasonalStats> stats,
        List<BlockFactors> blockFactors,
        @Nullable ExternalValues external) {
    public static final ClassData EMPTY = new ClassData(List.of(), List.of(), List.of(), null);
}
