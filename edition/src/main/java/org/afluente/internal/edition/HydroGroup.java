package org.afluente.internal.edition;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;

/** The hydros of one correlation group. {@code members} gives each hydro's row in the matrix, and {@code slots} its slot. */
public record HydroGroup(double[][] matrix, int[] members, int[] slots) {
    /** The groups that a stage uses, with those of their members that are among {@code hydros}, loads and sources too. */
    public static List<HydroGroup> at(Stage stage, Correlation correlation, List<EntityModel> hydros) {
        int profile = correlation.profileIndex(stage.id());
        if (profile < 0) {
            return List.of();
        }
        Map<Correlation.Member, Integer> slotOf = hydros.stream()
                .collect(Collectors.toMap(hydro -> Correlation.Member.of(hydro.entity()), EntityModel::slot));
        return correlation.profiles().get(profile).groups().stream()
                .map(group -> {
                    int[] slots = group.members().stream()
                            .mapToInt(member -> slotOf.getOrDefault(member, EntityModel.NO_SLOT))
                            .toArray();
                    return new HydroGroup(
                                    group.matrix(),
                                    IntStream.range(0, slots.length).toArray(),
                                    slots)
                            .where(slot -> slot != EntityModel.NO_SLOT);
                })
                .toList();
    }

    HydroGroup where(IntPredicate slot) {
        int[] kept = IntStream.range(0, size())
                .filter(index -> slot.test(slots[index]))
                .toArray();
        return new HydroGroup(
                matrix,
                Arrays.stream(kept).map(index -> members[index]).toArray(),
                Arrays.stream(kept).map(index -> slots[index]).toArray());
    }

    int size() {
        return slots.length;
    }

    /** Between one of these hydros and one of another part of the same group. An asymmetric matrix gives its mean. */
    double correlation(int index, HydroGroup other, int otherIndex) {
        return (matrix[members[index]][other.members[otherIndex]] + matrix[other.members[otherIndex]][members[index]])
                / 2;
    }
}
