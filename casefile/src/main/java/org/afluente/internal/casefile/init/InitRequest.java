package org.afluente.internal.casefile.init;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What case to make from which record.
 *
 * @param plants ids or names; empty for all
 * @param names a postos.dat; null for the one beside a vazoes.dat
 * @param stations in each month of a vazoes.dat; 0 to tell from the files
 */
public record InitRequest(
        Path directory,
        Path history,
        int stages,
        int openings,
        int forwardPasses,
        int iterations,
        List<String> plants,
        int firstYear,
        int lastYear,
        @Nullable Path names,
        int stations) {}
