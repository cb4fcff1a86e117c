package org.afluente.internal.runstore.section;

/** The forward passes of each iteration that one of several workers takes. Ranks count from 0. */
public record Share(int rank, int ranks) {
    public Share {
        if (ranks < 1) {
            throw new IllegalArgumentException("the number of ranks must be 1 or more, not " + ranks);
        }
        if (rank < 0 || rank >= ranks) {
            throw new IllegalArgumentException(
                    "ranks count from 0: of " + ranks + ", they are 0 to " + (ranks - 1) + ", not " + rank);
        }
    }

    /** Its first scenario, of an iteration that has this many. */
    public int first(int scenarios) {
        return (int) ((long) rank * scenarios / ranks);
    }

    /** The scenario after its last. */
    public int end(int scenarios) {
        return (int) ((rank + 1L) * scenarios / ranks);
    }

    public boolean holds(int scenario, int scenarios) {
        return scenario >= first(scenarios) && scenario < end(scenarios);
    }
}
