/** Converts between the model's types and the generated Avro records. */
package org.afluente.internal.schemas.mapping;
