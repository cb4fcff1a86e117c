/** How a study lies in Kafka: its measurements, editions and outlooks. */
package org.afluente.internal.runstore.study;
