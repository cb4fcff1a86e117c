/** Encodings, numbers, dates and names, as people and spreadsheets write them. */
package org.afluente.internal.tables.text;
