package org.afluente.internal.study.correlation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes one profile's noise from independent normals. With full factors, each slot has the normal at its own place. A
 * thin factor, which is its profile's only group, takes the first normals, and the slots that need their own follow.
 */
final class Mixer {
    /** A group, and the normals that it multiplies. If it leads, those and its slots are both the first. */
    private record Part(Product product, int[] normals, int[] slots, boolean leads) {}

    /** A normal that only one slot takes. */
    private record Own(int slot, int normal, double deviation) {}

    private final List<GroupFactor> groups;
    private final Part[] parts;
    private final Own[] owns;
    private final int dimensions;
    private final int shortened;

    Mixer(List<GroupFactor> groups, int slots) {
        this.groups = groups;
        parts = groups.stream().map(Mixer::part).toArray(Part[]::new);
        double[] deviations = bySlot(groups, slots, GroupFactor::ownDeviations);
        int[] owners =
                IntStream.range(0, slots).filter(slot -> deviations[slot] > 0).toArray();
        int shared = Arrays.stream(parts).mapToInt(part -> part.normals.length).sum();
        boolean thin = groups.stream().anyMatch(factor -> factor.group().isThin());
        shortened = thin ? shared : 0;
        owns = new Own[owners.length];
        Arrays.setAll(
                owns,
                index -> new Own(owners[index], thin ? shared + index : owners[index], deviations[owners[index]]));
        dimensions = shared + owns.length;
    }

    List<GroupFactor> groups() {
        return groups;
    }

    /** How many normals a vector takes. */
    int dimensions() {
        return dimensions;
    }

    /** The size of the rows that {@link #mix} needs as workspace. */
    int workspace() {
        return Arrays.stream(parts)
                .filter(part -> !part.leads)
                .mapToInt(part -> Math.max(part.normals.length, part.slots.length))
                .max()
                .orElse(0);
    }

    /** The groups' values at their slots, and 1 at the others. */
    static double[] bySlot(List<GroupFactor> groups, int slots, Function<GroupFactor, double[]> byMember) {
        double[] values = new double[slots];
        Arrays.fill(values, 1);
        for (GroupFactor group : groups) {
            for (int member = 0; member < group.slots().length; member++) {
                values[group.slots()[member]] = byMember.apply(group)[member];
            }
        }
        return values;
    }

    /** Overwrites the first {@code count} vectors, their normals, and the workspaces {@code in} and {@code out}. */
    void mix(double[][] normals, double[][] vectors, int count, double[][] in, double[][] out) {
        for (int index = 0; index < count; index++) {
            ExactTerms.shortenNormals(normals[index], shortened);
        }
        for (Part part : parts) {
            if (part.leads) {
                part.product.multiply(normals, vectors, count);
                continue;
            }
            for (int index = 0; index < count; index++) {
                gather(normals[index], part.normals, in[index]);
            }
            part.product.multiply(in, out, count);
            for (int index = 0; index < count; index++) {
                scatter(out[index], part.slots, vectors[index]);
            }
        }
        for (int index = 0; index < count; index++) {
            addOwn(normals[index], vectors[index]);
        }
    }

    private void addOwn(double[] normals, double[] vector) {
        for (Own own : owns) {
            double normal = normals[own.normal];
            vector[own.slot] = own.deviation == 1 ? normal : vector[own.slot] + own.deviation * normal;
        }
    }

    private static Part part(GroupFactor factor) {
        int[] slots = factor.slots();
        int[] normals = factor.group().isThin()
                ? IntStream.range(0, factor.group().width()).toArray()
                : slots;
        return new Part(
                factor.product(),
                normals,
                slots,
                IntStream.range(0, slots.length).allMatch(member -> slots[member] == member));
    }

    private static void gather(double[] whole, int[] places, double[] packed) {
        for (int i = 0; i < places.length; i++) {
            packed[i] = whole[places[i]];
        }
    }

    private static void scatter(double[] packed, int[] places, double[] whole) {
        for (int i = 0; i < places.length; i++) {
            whole[places[i]] = packed[i];
        }
    }
}
