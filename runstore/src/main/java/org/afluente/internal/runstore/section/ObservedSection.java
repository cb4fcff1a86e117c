package org.afluente.internal.runstore.section;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservedTrajectories;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.schemas.mapping.Manifests;
import org.apache.avro.specific.SpecificRecord;

/** Records about the trajectories of known values, which are numbered by class, source and scenario. */
abstract sealed class ObservedSection<K extends SpecificRecord> extends Section<K> {
    record Source(long firstTrajectory, long firstSeries, int[] scenarioIds, Map<Integer, Integer> slots) {}

    private static final Source UNKNOWN = new Source(0, 0, new int[0], Map.of());

    final Map<List<String>, Source> sources = new HashMap<>();
    long trajectories;
    long series;
    int mostSlots;

    private ObservedSection(SectionKind kind, String run, RunValue manifest) {
        super(kind, run, manifest);
        for (ClassLayout layout : manifest.getClasses()) {
            Map<Integer, Integer> slots = new HashMap<>();
            layout.getSlotIds().forEach(id -> slots.put(id, slots.size()));
            for (ObservedTrajectories source : manifest.getObserved()) {
                if (source.getEntityClass().equals(layout.getEntityClass())) {
                    int[] ids = Manifests.ints(source.getScenarioIds());
                    sources.put(
                            List.of(source.getEntityClass(), source.getSource()),
                            new Source(trajectories, series, ids, slots));
                    trajectories += ids.length;
                    series += (long) ids.length * slots.size();
                    mostSlots = Math.max(mostSlots, slots.size());
                }
            }
        }
    }

    Source source(String entityClass, String name) {
        return sources.getOrDefault(List.of(entityClass, name), UNKNOWN);
    }

    /** For each trajectory, one series of all stages for each entity. */
    static final class Observations extends ObservedSection<ObservationKey> {
        Observations(String run, RunValue manifest) {
            super(SectionKind.OBSERVATIONS, run, manifest);
        }

        @Override
        public long count() {
            return series;
        }

        @Override
        long number(ObservationKey key) {
            Source source = source(key.getEntityClass(), key.getSource());
            long index = Arrays.binarySearch(source.scenarioIds, key.getScenarioId());
            Integer slot = source.slots.get(key.getEntityId());
            return index < 0 || slot == null ? FOREIGN : source.firstSeries + index * source.slots.size() + slot;
        }

        @Override
        long payloadBytes(RunDescription run) {
            return (long) Double.BYTES * stages;
        }
    }

    /** For each trajectory, the values and the noise of all entities at each stage. */
    static final class Inverted extends ObservedSection<InvertedKey> {
        Inverted(String run, RunValue manifest) {
            super(SectionKind.INVERTED, run, manifest);
        }

        @Override
        public long count() {
            return trajectories * stages;
        }

        @Override
        long number(InvertedKey key) {
            Source source = source(key.getEntityClass(), key.getSource());
            int index = Arrays.binarySearch(source.scenarioIds, key.getScenarioId());
            return index < 0 ? FOREIGN : atStage(source.firstTrajectory + index, key.getStagePosition());
        }

        @Override
        public InvertedKey firstKeyOf(long trajectory) {
            var named = sources.entrySet().stream()
                    .filter(each ->
                            isWithin(trajectory - each.getValue().firstTrajectory, each.getValue().scenarioIds.length))
                    .findFirst()
                    .orElseThrow();
            int scenarioId = named.getValue().scenarioIds[(int) (trajectory - named.getValue().firstTrajectory)];
            return new InvertedKey(run, named.getKey().get(0), named.getKey().get(1), scenarioId, 0);
        }

        @Override
        long payloadBytes(RunDescription run) {
            return 2L * Double.BYTES * mostSlots;
        }
    }
}
