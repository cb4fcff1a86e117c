package org.afluente.internal.runstore;

import org.afluente.avro.InvertedKey;

/** What the keys of one trajectory's inverted vectors share. */
public record TrajectoryName(String run, String entityClass, String source, int scenarioId) {
    public static TrajectoryName of(InvertedKey key) {
        return new TrajectoryName(key.getRun(), key.getEntityClass(), key.getSource(), key.getScenarioId());
    }

    @Override
    public String toString() {
        return entityClass + " scenario " + scenarioId + " of source '" + source + "'";
    }
}
