package org.afluente.internal.model.input;

import java.time.LocalDate;

/** A study or pre-study stage. {@code end} is exclusive; blocks have ids from 0. */
public record Stage(
        int id, LocalDate start, LocalDate end, int seasonId, int openings, SamplingMethod method, int blocks) {
    public static final int NO_SEASON = -1;

    /** In place of a number of openings: one for each external scenario. The horizon counts them. */
    public static final int AS_EXTERNAL = 0;

    public Stage withOpenings(int count) {
        return new Stage(id, start, end, seasonId, count, method, blocks);
    }

    public Stage withSeason(int season) {
        return new Stage(id, start, end, season, openings, method, blocks);
    }
}
