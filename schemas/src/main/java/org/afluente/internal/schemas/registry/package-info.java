/** A client of the Schema Registry's REST protocol, with its authentication and retries. */
package org.afluente.internal.schemas.registry;
