/** Avro's binary encoding of the generated records, without Kafka or a registry. */
package org.afluente.internal.schemas.avro;
