/** Fits one hydro's series, season by season, under each noise law. */
package org.afluente.internal.fit.equations;
