/** Estimates how the hydros move together. */
package org.afluente.internal.fit.correlation;
