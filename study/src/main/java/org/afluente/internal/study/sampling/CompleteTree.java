package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;

/** Visits the nodes of one stage in order, holding only the current path. Each walk needs its own instance. */
final class CompleteTree {
    private final RunDescription description;
    private final OpeningTree tree;
    private final Map<EntityClass, List<ScenarioRotation>> branches;
    private final EntityClass[] externalClasses;
    private final EntityModel[] slots;
    private final int[] firstSlots;
    private final int stage;
    private final Realiser realiser;
    private final TreeNode node = new TreeNode();

    /** By depth: the opening taken, and the probability and lags before it. */
    private final int[] path;

    private final double[] probabilities;
    private final double[][][] states;
    private final PhysicalValues[] values;

    CompleteTree(RunDescription description, SamplerInputs sources, OpeningTree tree, int stage) {
        this.description = description;
        this.tree = tree;
        this.stage = stage;
        branches = sources.branches();
        externalClasses = branches.keySet().toArray(EntityClass[]::new);
        firstSlots =
                Arrays.stream(externalClasses).mapToInt(description::firstSlot).toArray();
        slots = description.slots().toArray(EntityModel[]::new);
        realiser = new Realiser(description);
        path = new int[stage + 1];
        probabilities = new double[stage + 2];
        probabilities[0] = 1;
        states = Stream.generate(realiser::newStates).limit(stage + 2L).toArray(double[][][]::new);
        values = IntStream.rangeClosed(0, stage).mapToObj(realiser::newValues).toArray(PhysicalValues[]::new);
        node.stage = stage;
        node.noise = new double[slots.length];
        node.values = values[stage];
    }

    void walk(long first, long count, Consumer<TreeNode> consumer) {
        long firstId =
                IntStream.range(0, stage).mapToLong(description::nodeCount).sum();
        long firstParentId = stage == 0 ? 0 : firstId - description.nodeCount(stage - 1);
        long rest = first;
        for (int depth = stage; depth >= 0; depth--) {
            path[depth] = (int) (rest % tree.at(depth).count());
            rest /= tree.at(depth).count();
        }
        int changed = 0;
        for (long index = first; index < first + count; index++) {
            for (int depth = changed; depth <= stage; depth++) {
                descend(depth);
            }
            node.id = firstId + index;
            node.parent = stage == 0
                    ? TreeNode.NO_PARENT
                    : firstParentId + index / tree.at(stage).count();
            node.opening = path[stage];
            node.probability = probabilities[stage + 1];
            consumer.accept(node);
            changed = stage;
            while (++path[changed] == tree.at(changed).count() && changed > 0) {
                path[changed--] = 0;
            }
        }
    }

    private void descend(int depth) {
        StageOpenings openings = tree.at(depth);
        probabilities[depth + 1] = probabilities[depth] * openings.probability(path[depth]);
        System.arraycopy(openings.noise(path[depth]), 0, node.noise, 0, slots.length);
        double[][] next = states[depth + 1];
        for (int hydro = 0; hydro < next.length; hydro++) {
            System.arraycopy(states[depth][hydro], 0, next[hydro], 0, next[hydro].length);
        }
        for (int index = 0; index < externalClasses.length; index++) {
            branchOnExternal(externalClasses[index], firstSlots[index], depth, next);
        }
        realiser.realise(depth, node.noise, null, next, values[depth]);
    }

    /** Opening k is the stage's k-th external scenario. It is inverted again, as each path has other lags. */
    private void branchOnExternal(EntityClass entityClass, int firstSlot, int depth, double[][] lags) {
        ScenarioRotation replay =
                Objects.requireNonNull(branches.get(entityClass)).get(depth);
        double[][] series = replay.trajectories().values()[replay.pick(path[depth])];
        for (int index = 0; index < series.length; index++) {
            Dynamics dynamics = slots[firstSlot + index].dynamics();
            double[] state = entityClass == EntityClass.INFLOW ? lags[index] : dynamics.initialLags();
            node.noise[firstSlot + index] = dynamics.invert(entityClass, depth, series[index][depth], state);
        }
        realiser.follow(entityClass, series, false);
    }
}
