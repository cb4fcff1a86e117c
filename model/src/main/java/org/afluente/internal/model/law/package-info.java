/** The noise laws. Each is one type, with its parameters, equation, inverse, affine row and stored form. */
package org.afluente.internal.model.law;
