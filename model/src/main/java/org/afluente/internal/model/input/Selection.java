package org.afluente.internal.model.input;

import org.afluente.internal.model.Labelled;

/** How a phase chooses its forward passes: {@code selection.method}. */
public enum Selection implements Labelled {
    /** As many as the case asks for. In a policy graph, each walks at random. */
    SAMPLED,
    /** Every path of the policy graph once. */
    ENUMERATED,
    /** Every historical window or external scenario once. A run does not tell it from as many sampled passes. */
    REPLAY
}
