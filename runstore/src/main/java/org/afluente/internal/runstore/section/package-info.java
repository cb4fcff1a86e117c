/** Counts, numbers and sizes a run's records on each topic, and cuts them into parts. Nothing here calls Kafka. */
package org.afluente.internal.runstore.section;
