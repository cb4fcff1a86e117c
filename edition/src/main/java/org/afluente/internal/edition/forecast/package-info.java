/** From a forecast's dated values to values by stage, and from those to the shift and scale of an edition's noise. */
package org.afluente.internal.edition.forecast;
