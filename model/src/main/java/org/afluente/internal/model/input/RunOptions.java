package org.afluente.internal.model.input;

/** What a run holds beyond the case's own settings. {@code backwardSamples} is 0 for none. */
public record RunOptions(boolean values, boolean exhaustive, boolean completeTree, int backwardSamples) {
    public static final RunOptions NONE = new RunOptions(false, false, false, 0);

    /** What messages call these options. The caller supplies them, as only it knows how users set an option. */
    public record Names(String values, String exhaustive, String completeTree, String backwardSamples) {
        public static final Names PLAIN =
                new Names("a run with values", "exhaustive sampling", "the complete tree", "a backward sample");
    }
}
