/** What runs until it is stopped: a cluster's session, the topology on it, and the server of their metrics. Nothing here reads a flag or prints. */
package org.afluente.internal.service;
