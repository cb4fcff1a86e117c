/** Draws the opening tree, forward passes, the complete tree and backward samples, with their values. */
package org.afluente.internal.study.sampling;
