package org.afluente.internal.embedded;

/**
 * Where the servers of a data folder listen.
 *
 * @param topologyPrefix the topic prefix whose topology the serving process runs, or empty where it runs none
 */
public record Endpoint(String bootstrapServers, String registryUrl, String topologyPrefix) {}
