package org.afluente.internal.edition;

import org.afluente.internal.model.Labelled;

/** What an edition keeps of its case's horizon. */
public enum HorizonRule implements Labelled {
    /** The number of stages. */
    MOVING,
    /** The end date. */
    FIXED
}
