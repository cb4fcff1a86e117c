/** What the rules know of a cluster: offsets and undecoded records, as plain values. Nothing here calls Kafka. */
package org.afluente.internal.runstore.log;
