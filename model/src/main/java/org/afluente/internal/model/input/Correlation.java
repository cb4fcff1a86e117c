package org.afluente.internal.model.input;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import org.afluente.internal.model.EntityClass;

/**
 * Named profiles and the stages that use them.
 *
 * @param schedule profile name by stage id; other stages use "default", or the sole profile
 */
public record Correlation(List<Profile> profiles, SortedMap<Integer, String> schedule) {
    public static final String DEFAULT_PROFILE = "default";
    public static final Correlation NONE = new Correlation(List.of(), Collections.emptySortedMap());

    public record Profile(String name, List<Group> groups) {}

    /** {@code matrix} has one row per member, in their order. */
    public record Group(String name, List<Member> members, double[][] matrix) {}

    public record Member(EntityClass entityClass, int id) {
        public static Member of(Entity entity) {
            return new Member(entity.entityClass(), entity.id());
        }
    }

    /** Index of the stage's profile, or -1 where nothing is correlated. */
    public int profileIndex(int stageId) {
        String name = schedule.getOrDefault(stageId, DEFAULT_PROFILE);
        for (int index = 0; index < profiles.size(); index++) {
            if (profiles.get(index).name().equals(name)) {
                return index;
            }
        }
        return profiles.size() == 1 ? 0 : -1;
    }
}
