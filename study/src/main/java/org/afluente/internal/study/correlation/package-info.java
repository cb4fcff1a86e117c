/** Checks and factors correlation matrices, and applies the factors to noise vectors. */
package org.afluente.internal.study.correlation;
