/** Reads each plant's dated flows from a record's table. {@code GeneralReader} serves any table that is no agency's. */
package org.afluente.internal.importer.record;
