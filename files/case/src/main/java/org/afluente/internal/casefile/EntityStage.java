package org.afluente.internal.casefile;

/** The key of a model row. */
record EntityStage(int entityId, int stageId) implements Comparable<EntityStage> {
    @Override
    public int compareTo(EntityStage other) {
        return entityId != other.entityId
                ? Integer.compare(entityId, other.entityId)
                : Integer.compare(stageId, other.stageId);
    }
}
