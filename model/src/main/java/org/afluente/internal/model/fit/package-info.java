/** Fits a hydro's PAR model to a series, and estimates the correlation of the residuals. */
package org.afluente.internal.model.fit;
