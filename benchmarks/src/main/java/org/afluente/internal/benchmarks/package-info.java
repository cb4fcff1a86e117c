/** Measures Afluente beside its baselines, in turns within one run. {@code benchmarks/run} starts it. */
package org.afluente.internal.benchmarks;
