/** JSON files: read with the path of each value for messages, and written with the same bytes on every JVM. */
package org.afluente.internal.tables.json;
