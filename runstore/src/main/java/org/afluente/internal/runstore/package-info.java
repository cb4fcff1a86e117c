/** Finds runs in Kafka, says how much of each is still held, and reads them. */
package org.afluente.internal.runstore;
