package org.afluente.internal.model.run;

import org.afluente.internal.model.input.PolicyGraph;
import org.jspecify.annotations.Nullable;

/** A node of a policy graph, or of the complete tree, which numbers them stage by stage from 0. Mutable, so that a loop can refill one instance. */
public final class TreeNode {
    public static final long NO_PARENT = -1;

    public long id;
    public long parent = NO_PARENT;
    public int stage;
    public int opening;

    /** That a pass reaches this node. */
    public double probability;

    /** Null in the complete tree. */
    public PolicyGraph.@Nullable Node declared;

    public double[] noise = {};
    public PhysicalValues values = new PhysicalValues(new double[0], new double[0], new double[0]);
}
