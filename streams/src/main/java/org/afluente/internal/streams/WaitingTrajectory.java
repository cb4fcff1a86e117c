package org.afluente.internal.streams;

import java.time.Instant;
import java.util.List;
import org.afluente.internal.streams.state.TrajectoryId;
import org.jspecify.annotations.Nullable;

/**
 * A trajectory that has begun and not finished.
 *
 * @param modelProblem why the run's manifest or models cannot be used although they are there, or null
 * @param stagePosition of the first stage that has no vector yet
 * @param missingEntityIds those that have no value for that stage; empty while the model is awaited
 * @param bytes of the records that wait
 */
public record WaitingTrajectory(
        TrajectoryId trajectory,
        boolean awaitsModel,
        @Nullable String modelProblem,
        int stagePosition,
        List<Integer> missingEntityIds,
        long bytes,
        Instant since,
        Instant expires) {}
