/** Finds runs, says how much of each is still held and what deleting may remove, and reads them, all through {@code Logs}. */
package org.afluente.internal.runstore;
