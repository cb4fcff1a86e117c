package org.afluente.internal.model.input;

/** What flags decide. {@code backwardSamples} is 0 for none. */
public record RunOptions(boolean values, boolean exhaustive, boolean completeTree, int backwardSamples) {
    public static final RunOptions NONE = new RunOptions(false, false, false, 0);
}
