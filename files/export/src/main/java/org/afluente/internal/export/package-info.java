/** Writes a run as CSV or Parquet tables, with their manifest. {@code RunExporter} is the way in. */
package org.afluente.internal.export;
