/** The keys and values of a topic as bytes: in the registry's wire format, or by the user's own serde. */
package org.afluente.internal.schemas.codec;
