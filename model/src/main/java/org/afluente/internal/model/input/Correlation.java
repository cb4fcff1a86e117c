package org.afluente.internal.model.input;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Vectors;

/**
 * Named profiles and the stages that use them.
 *
 * @param schedule profile name by stage id; other stages use "default", or the sole profile
 */
public record Correlation(List<Profile> profiles, SortedMap<Integer, String> schedule) {
    public static final String DEFAULT_PROFILE = "default";
    public static final Correlation NONE = new Correlation(List.of(), Collections.emptySortedMap());

    public record Profile(String name, List<Group> groups) {}

    /**
     * @param rows one for each member, in their order. In full they are the matrix. A thin factor's rows have the
     *     members' correlations as their dot products.
     */
    public record Group(String name, List<Member> members, double[][] rows, FactorForm form) {
        private static final double ROUNDING = 1e-9;

        public Group(String name, List<Member> members, double[][] matrix) {
            this(name, members, matrix, FactorForm.FULL);
        }

        public boolean isThin() {
            return form == FactorForm.THIN;
        }

        /** The length of a row. */
        public int width() {
            return rows.length == 0 ? 0 : rows[0].length;
        }

        /** The correlation of two members. An asymmetric matrix gives its mean. */
        public double between(int one, int other) {
            if (isThin()) {
                return one == other ? 1 : Vectors.dot(rows[one], rows[other]);
            }
            return (rows[one][other] + rows[other][one]) / 2;
        }

        /** What a member's row of a thin factor lacks to a variance of 1: all of it, if its record never varies. */
        public double ownVariance(int member) {
            double lack = 1 - Vectors.dot(rows[member], rows[member]);
            return lack > ROUNDING ? lack : 0;
        }
    }

    public record Member(EntityClass entityClass, int id) {
        public static Member of(Entity entity) {
            return new Member(entity.entityClass(), entity.id());
        }
    }

    public Stream<Group> groups() {
        return profiles.stream().flatMap(profile -> profile.groups().stream());
    }

    public boolean isThin() {
        return groups().anyMatch(Group::isThin);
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
