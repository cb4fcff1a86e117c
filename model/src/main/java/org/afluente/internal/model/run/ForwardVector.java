package org.afluente.internal.model.run;

import org.jspecify.annotations.Nullable;

/** The noise of one stage position of one forward pass. Mutable, so that a loop can refill one instance. */
public final class ForwardVector {
    public static final int NONE = -1;

    public Phase phase = Phase.TRAINING;
    public int iteration;
    public int scenario;
    public int stage;

    /** The opening that in-sample classes took, or {@link #NONE}. */
    public int opening = NONE;

    /** Whether every class took the opening, so that the noise is the tree's own vector. */
    public boolean isOpening;

    /** Id of the window or external scenario that each class replays, or {@link #NONE}. */
    public int inflowScenario = NONE;

    public int loadScenario = NONE;
    public int ncsScenario = NONE;
    /** Whether the run has a policy graph, and so {@link #node} and {@link #probability} are set. */
    public boolean inGraph;

    public long node;

    /** The weight of the pass in its iteration. */
    public double probability;

    public double[] noise = {};
    public @Nullable PhysicalValues values;
}
