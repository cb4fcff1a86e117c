/** Finds the table in a record's rows: its header among titles and comments, and its data among totals and footers. */
package org.afluente.internal.importer.shape;
