/** The Kafka Streams program that turns observations into noise. Start at {@code InversionTopology}. */
package org.afluente.internal.streams.topology;
