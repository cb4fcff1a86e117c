/** A hydro's fitted seasons under each noise law, and how they and a case's given rows become its equation at each stage. */
package org.afluente.internal.study.inflow;
