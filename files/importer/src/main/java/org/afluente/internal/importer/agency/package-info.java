/** One small recogniser for each agency's format. Most rewrite their rows as a plain table for the general reader. */
package org.afluente.internal.importer.agency;
