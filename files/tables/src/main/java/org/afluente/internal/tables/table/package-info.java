/** One cursor, {@code Table}, over a CSV file, a Parquet file or a folder of them. {@code Tables} opens it. */
package org.afluente.internal.tables.table;
