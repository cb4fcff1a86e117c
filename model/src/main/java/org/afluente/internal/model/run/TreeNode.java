package org.afluente.internal.model.run;

/** A node of the complete tree, numbered stage by stage from 0. Mutable, so that a loop can refill one instance. */
public final class TreeNode {
    public static final long NO_PARENT = -1;

    public long id;
    public long parent = NO_PARENT;
    public int stage;
    public int opening;

    /** Of the whole path to this node. */
    public double probability;

    public double[] noise = {};
    public PhysicalValues values = new PhysicalValues(new double[0], new double[0], new double[0]);
}
