/** Summarises what a solver would get: forward passes, the opening tree and inverted noise. */
package org.afluente.internal.report.scenarios;
