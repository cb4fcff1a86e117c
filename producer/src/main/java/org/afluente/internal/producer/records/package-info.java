/** Draws a run's records from its study, for publishing and for verifying. Nothing here calls Kafka. */
package org.afluente.internal.producer.records;
