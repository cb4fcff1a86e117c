/** Runs the inversion topology as a service, and shows which trajectories wait in it. */
package org.afluente.internal.streams;
