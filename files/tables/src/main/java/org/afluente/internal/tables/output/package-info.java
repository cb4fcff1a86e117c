/** Tables on their way out: the writers of each format, and the folder in which files wait until all are whole. */
package org.afluente.internal.tables.output;
