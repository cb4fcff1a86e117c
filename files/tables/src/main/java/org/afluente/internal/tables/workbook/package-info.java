/** Reads a sheet of an .xlsx workbook as rows of text, one row at a time. */
package org.afluente.internal.tables.workbook;
