/** Decides which plants need a look, and says why in sentences. */
package org.afluente.internal.report.verdict;
