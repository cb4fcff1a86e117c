/** Judges the parts index against the log, and finds a run's records by key where the two disagree. Nothing here calls Kafka. */
package org.afluente.internal.runstore.index;
