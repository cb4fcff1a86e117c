package org.afluente.internal.study.correlation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.inflow.StageKeys;

/** A model's correlations. Each group is factored when a study first needs it, and kept for the next. */
public final class CorrelationProfiles {
    /** A group of a profile, with its members' slots; a member that takes no noise has none, and drops out. */
    private record Part(int profile, int group, List<Integer> slots) {}

    private final Provenance.Origin origin;
    private final List<Correlation.Profile> profiles;
    private final Map<Integer, String> nameBySeason;
    private final Map<Part, Optional<GroupFactor>> factored = new HashMap<>();

    /** {@code nameBySeason} lists the seasons that have an estimated profile of their own. */
    public CorrelationProfiles(
            Provenance.Origin origin, List<Correlation.Profile> profiles, Map<Integer, String> nameBySeason) {
        this.origin = origin;
        this.profiles = profiles;
        this.nameBySeason = nameBySeason;
    }

    public Provenance.Origin origin() {
        return origin;
    }

    /** The profiles with a schedule for the stages of this case: the one that it gives, or else by season. */
    public Correlation over(CaseData data, StageKeys keys) {
        SortedMap<Integer, String> schedule = new TreeMap<>(
                Objects.requireNonNullElse(data.correlation(), Correlation.NONE).schedule());
        data.stages().forEach(stage -> schedule.computeIfAbsent(stage.id(), id -> nameBySeason.get(keys.ofStage(id))));
        return new Correlation(profiles, schedule);
    }

    /** {@code correlation} is one that {@link #over} gave, and {@code slots} lists the noise vector. */
    public synchronized CorrelationFactors factors(
            Correlation correlation, List<Stage> stages, List<Entity> slots, int threads) {
        int[] profileByStage = stages.stream()
                .mapToInt(stage -> correlation.profileIndex(stage.id()))
                .toArray();
        Map<Correlation.Member, Integer> slotOf = new HashMap<>();
        slots.forEach(entity -> slotOf.put(Correlation.Member.of(entity), slotOf.size()));
        List<Part> parts = new ArrayList<>();
        for (int profile : Arrays.stream(profileByStage)
                .filter(index -> index >= 0)
                .distinct()
                .toArray()) {
            List<Correlation.Group> groups = profiles.get(profile).groups();
            for (int group = 0; group < groups.size(); group++) {
                parts.add(new Part(
                        profile,
                        group,
                        groups.get(group).members().stream()
                                .map(member -> slotOf.getOrDefault(member, EntityModel.NO_SLOT))
                                .toList()));
            }
        }
        List<Optional<GroupFactor>> blocks = Parallel.map(
                parts.size(),
                threads,
                index -> Objects.requireNonNullElseGet(factored.get(parts.get(index)), () -> factor(parts.get(index))));
        List<List<GroupFactor>> byProfile = Stream.<List<GroupFactor>>generate(ArrayList::new)
                .limit(profiles.size())
                .toList();
        for (int index = 0; index < parts.size(); index++) {
            factored.put(parts.get(index), blocks.get(index));
            blocks.get(index).ifPresent(byProfile.get(parts.get(index).profile())::add);
        }
        return new CorrelationFactors(profileByStage, byProfile, slots.size());
    }

    private Optional<GroupFactor> factor(Part part) {
        Correlation.Profile profile = profiles.get(part.profile());
        Correlation.Group group = profile.groups().get(part.group());
        int[] kept = IntStream.range(0, part.slots().size())
                .filter(row -> part.slots().get(row) != EntityModel.NO_SLOT)
                .toArray();
        int[] slots = Arrays.stream(kept).map(part.slots()::get).toArray();
        return GroupFactor.of("profile " + profile.name() + ", group " + group.name(), group, kept, slots);
    }
}
