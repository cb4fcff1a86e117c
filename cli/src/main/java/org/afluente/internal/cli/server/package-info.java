/** The flags that name a cluster, and the commands serve, invert and waiting. */
package org.afluente.internal.cli.server;
