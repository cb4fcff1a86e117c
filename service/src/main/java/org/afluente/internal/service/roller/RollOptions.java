package org.afluente.internal.service.roller;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to roll. None of it changes a run.
 *
 * @param grace how long a stage that half of the hydros have waits for the rest; null for ever
 * @param keep how many of the newest editions keep their runs; null for all
 * @param replace whether to take over a study whose editions were made from another case or other measurements
 */
public record RollOptions(
        @Nullable Duration grace, @Nullable Integer keep, boolean replace, int threads) {}
