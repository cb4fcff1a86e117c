package org.afluente.internal.producer;

/**
 * What is left for a publisher to do, decided from what its {@link Survey} found. Under each, it writes the parts that are
 * not held. They differ in who makes the inverted vectors, and in whether some of a part's records may be there already.
 */
enum Remaining {
    /** Nothing of the run is stored. The topology inverts the observations that are sent. */
    START,
    /** The same for a run that was begun. */
    RESUME,
    /** The inverted vectors are held, or there are none. */
    FINISH,
    /** As {@link #FINISH}, where the index and the log disagree. */
    REPAIR,
    /** A repair that inverts here: the topology would skip a trajectory that it remembers, and repeat one that it forgot. */
    REPAIR_AND_INVERT,
    /** The same, once the topology has done all that it will with the observations that it has. */
    REPAIR_AFTER_TOPOLOGY;

    /** What a survey finds of a run's inverted vectors. */
    enum Vectors {
        /** The topology was never seen to finish. */
        AWAITED,
        /** They were all there once, but not every part of them is held now. */
        ONCE_WHOLE,
        HELD
    }

    /** {@code sound} is whether the index and the log agree on the run. */
    static Remaining of(boolean stored, boolean sound, Vectors vectors) {
        return switch (vectors) {
            case AWAITED -> !sound ? REPAIR_AFTER_TOPOLOGY : stored ? RESUME : START;
            case ONCE_WHOLE -> REPAIR_AND_INVERT;
            case HELD -> sound ? FINISH : REPAIR;
        };
    }

    /**
     * Observations may expire once inverted, since the inverted vectors repeat them. Nor does a repair send any: a
     * topology that had forgotten their trajectories would invert them a second time.
     */
    boolean sendsObservations() {
        return this == START || this == RESUME;
    }

    boolean needsTopology() {
        return sendsObservations() || this == REPAIR_AFTER_TOPOLOGY;
    }

    boolean invertsHere() {
        return this == REPAIR_AND_INVERT || this == REPAIR_AFTER_TOPOLOGY;
    }

    /** Whether nothing may be written without a search by key. */
    boolean searches() {
        return this == REPAIR || invertsHere();
    }
}
