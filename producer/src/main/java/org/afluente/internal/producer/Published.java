package org.afluente.internal.producer;

import java.time.Duration;
import org.afluente.avro.RunValue;

/**
 * What one publisher did.
 *
 * @param complete false if other shards have yet to finish
 * @param records that it committed itself; 0 if the run was already there
 * @param bytes of their keys and values
 */
public record Published(String run, RunValue manifest, boolean complete, long records, long bytes, Duration elapsed) {}
