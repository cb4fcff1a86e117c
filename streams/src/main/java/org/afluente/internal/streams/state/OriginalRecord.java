package org.afluente.internal.streams.state;

import org.jspecify.annotations.Nullable;

/** A record of the observations topic as it came. {@code run} is empty where its key names none. */
public record OriginalRecord(String run, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {}
