/** Finds or starts a command's cluster, and holds the commands serve, invert and waiting. */
package org.afluente.internal.cli.server;
