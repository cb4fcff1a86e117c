package org.afluente.internal.runstore.index;

/** What the index and the topics' offsets say of a part, before any of its records is read. */
public enum PartVerdict {
    UNPUBLISHED,
    TRUSTED,
    EXPIRED,
    /** Only a search by key can tell. */
    DOUBTFUL
}
