/** The topics, the settings of the cluster that holds them, and Kafka's errors in plain words. */
package org.afluente.internal.schemas.kafka;
