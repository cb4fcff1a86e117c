package org.afluente.internal.runstore.section;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationKey;
import org.afluente.avro.CorrelationProfile;
import org.afluente.avro.ModelKey;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.apache.avro.specific.SpecificRecord;

/** Records that are few enough to be numbered by a list of their keys. */
public abstract sealed class ListedSection<K extends SpecificRecord> extends Section<K> {
    private final List<K> keys = new ArrayList<>();
    private final Map<K, Long> numbers = new HashMap<>();

    private ListedSection(SectionKind kind, String run, RunValue manifest) {
        super(kind, run, manifest);
    }

    void add(K key) {
        numbers.put(key, count());
        keys.add(key);
    }

    public List<K> keys() {
        return List.copyOf(keys);
    }

    public K keyOf(long number) {
        return keys.get((int) number);
    }

    @Override
    public long count() {
        return keys.size();
    }

    @Override
    long number(K key) {
        return numbers.getOrDefault(key, FOREIGN);
    }

    /** One equation for each entity, class by class. */
    static final class Equations extends ListedSection<ModelKey> {
        Equations(String run, RunValue manifest) {
            super(SectionKind.MODELS, run, manifest);
            for (ClassLayout layout : manifest.getClasses()) {
                layout.getEntityIds().forEach(id -> add(new ModelKey(run, layout.getEntityClass(), id)));
            }
        }

        @Override
        long payloadBytes(RunDescription run) {
            return run.entities().stream().mapToLong(Equations::bytesOf).max().orElse(0);
        }

        private static long bytesOf(EntityModel model) {
            Dynamics dynamics = model.dynamics();
            long doubles = (1L + dynamics.noiseTerm().parameters().size()) * dynamics.base().length
                    + dynamics.coefficients().length
                    + dynamics.lagCount()
                    + Arrays.stream(model.blockFactors())
                            .mapToLong(factors -> factors.length + 1)
                            .sum()
                    + 3L * model.stats().size()
                    + model.autoregression().stream()
                            .mapToLong(terms -> terms.coefficients().length + 3)
                            .sum()
                    + 4L * model.annual().size();
            return Double.BYTES * doubles + 3L * model.entity().name().length();
        }
    }

    /** The rows of the correlation matrices or thin factors, by profile and then by group. */
    static final class Correlations extends ListedSection<CorrelationKey> {
        Correlations(String run, RunValue manifest) {
            super(SectionKind.CORRELATIONS, run, manifest);
            List<CorrelationProfile> profiles = manifest.getCorrelationProfiles();
            for (int profile = 0; profile < profiles.size(); profile++) {
                List<CorrelationGroup> groups = profiles.get(profile).getGroups();
                for (int group = 0; group < groups.size(); group++) {
                    for (int row = 0; row < groups.get(group).getSize(); row++) {
                        add(new CorrelationKey(run, profile, group, row));
                    }
                }
            }
        }

        @Override
        long payloadBytes(RunDescription run) {
            return (long) Double.BYTES
                    * run.correlation()
                            .groups()
                            .mapToInt(Correlation.Group::width)
                            .max()
                            .orElse(0);
        }
    }
}
