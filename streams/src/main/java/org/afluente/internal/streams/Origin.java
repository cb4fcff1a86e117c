package org.afluente.internal.streams;

import org.jspecify.annotations.Nullable;

/** A record of the observations topic as it came. {@code run} is empty where its key names none. */
record Origin(String run, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {}
