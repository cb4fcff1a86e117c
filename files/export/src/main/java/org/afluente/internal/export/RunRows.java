package org.afluente.internal.export;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.BackwardSample;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.tables.output.TableWriter;

/** Lays a run's records out as rows: stages under their declared ids, and entities by ascending id. */
final class RunRows {
    /** The block of an inflow, which holds for the whole stage. */
    private static final int NO_BLOCK = -1;

    private final RunDescription run;
    private final Stage[] stages;
    private final Map<EntityClass, ById> entities = new EnumMap<>(EntityClass.class);
    private final Map<EntityClass, ById> slots = new EnumMap<>(EntityClass.class);

    RunRows(RunDescription run) {
        this.run = run;
        stages = run.stages().toArray(Stage[]::new);
        for (EntityClass entityClass : EntityClass.values()) {
            entities.put(entityClass, ById.of(run.entities(entityClass)));
            slots.put(entityClass, ById.of(run.slots(entityClass)));
        }
    }

    void stats(TableWriter out) {
        hydroRows(EntityModel::stats, SeasonalStats::stageId)
                .forEach(row -> out.put(row.entityId())
                        .put(row.stageId())
                        .putReal(row.mean())
                        .putReal(row.std())
                        .endRow());
    }

    void autoregression(TableWriter out) {
        for (ArTerms terms : hydroRows(EntityModel::autoregression, ArTerms::stageId)) {
            for (int lag = 1; lag <= terms.coefficients().length; lag++) {
                out.put(terms.hydroId())
                        .put(terms.stageId())
                        .put(lag)
                        .putReal(terms.coefficients()[lag - 1])
                        .putReal(terms.residualStdRatio())
                        .endRow();
            }
        }
    }

    void annual(TableWriter out) {
        for (AnnualTerm term : hydroRows(EntityModel::annual, AnnualTerm::stageId)) {
            out.put(term.hydroId())
                    .put(term.stageId())
                    .putReal(term.coefficient())
                    .putReal(term.meanM3s())
                    .putReal(term.stdM3s())
                    .endRow();
        }
    }

    void noise(Opening opening, TableWriter out) {
        for (int slot = 0; slot < opening.noise().length; slot++) {
            out.put(stages[opening.stage()].id())
                    .put(opening.opening())
                    .put(slot)
                    .putReal(opening.noise()[slot])
                    .endRow();
        }
    }

    void probability(Opening opening, TableWriter out) {
        out.put(stages[opening.stage()].id())
                .put(opening.opening())
                .putReal(opening.probability())
                .endRow();
    }

    void noise(ForwardVector vector, TableWriter out) {
        for (int slot = 0; slot < vector.noise.length; slot++) {
            key(vector, out).put(slot).putReal(vector.noise[slot]).endRow();
        }
    }

    /** The layout of one class's values in the forward passes. Inflows have no block column. */
    BiConsumer<ForwardVector, TableWriter> values(EntityClass entityClass) {
        ById order = Objects.requireNonNull(entities.get(entityClass));
        boolean inflow = entityClass == EntityClass.INFLOW;
        return (vector, out) -> {
            double[] values = valuesOf(entityClass, Objects.requireNonNull(vector.values));
            int blocks = inflow ? 1 : stages[vector.stage].blocks();
            for (int rank = 0; rank < order.ids.length; rank++) {
                for (int block = 0; block < blocks; block++) {
                    key(vector, out).put(order.ids[rank]);
                    if (!inflow) {
                        out.put(block);
                    }
                    out.putReal(values[order.indices[rank] * blocks + block]).endRow();
                }
            }
        };
    }

    void inverted(InvertedVector vector, TableWriter out) {
        ById order = Objects.requireNonNull(slots.get(vector.entityClass()));
        for (int rank = 0; rank < order.ids.length; rank++) {
            int index = order.indices[rank];
            out.putLabel(vector.entityClass())
                    .putText(vector.source())
                    .put(vector.scenarioId())
                    .put(stages[vector.stage()].id());
            out.put(order.ids[rank])
                    .putReal(vector.values()[index])
                    .putReal(vector.noise()[index])
                    .endRow();
        }
    }

    void node(ForwardVector vector, TableWriter out) {
        key(vector, out).put(vector.node).putReal(vector.probability).endRow();
    }

    void node(TreeNode node, TableWriter out) {
        if (node.declared == null) {
            position(node, out).endRow();
        } else {
            GraphRows.byEdge(
                    node,
                    row -> position(row, out)
                            .putReal(GraphRows.edgeProbability(row))
                            .put(GraphRows.declared(row).scenarioId())
                            .putText(GraphRows.declared(row).label())
                            .endRow());
        }
    }

    private TableWriter position(TreeNode node, TableWriter out) {
        return out.put(node.id)
                .put(node.parent)
                .put(stages[node.stage].id())
                .put(node.opening)
                .putReal(node.probability);
    }

    void noise(TreeNode node, TableWriter out) {
        for (int slot = 0; slot < node.noise.length; slot++) {
            out.put(node.id).put(slot).putReal(node.noise[slot]).endRow();
        }
    }

    void nodeValues(TreeNode node, TableWriter out) {
        nodeValues(EntityClass.INFLOW, node, out);
        nodeValues(EntityClass.LOAD, node, out);
        nodeValues(EntityClass.NCS, node, out);
    }

    void backward(BackwardSample sample, TableWriter out) {
        for (int index = 0; index < sample.openings().length; index++) {
            out.put(sample.iteration())
                    .put(stages[sample.stage()].id())
                    .put(index)
                    .put(sample.openings()[index])
                    .endRow();
        }
    }

    private void nodeValues(EntityClass entityClass, TreeNode node, TableWriter out) {
        ById order = Objects.requireNonNull(entities.get(entityClass));
        double[] values = valuesOf(entityClass, node.values);
        boolean inflow = entityClass == EntityClass.INFLOW;
        int blocks = inflow ? 1 : stages[node.stage].blocks();
        for (int rank = 0; rank < order.ids.length; rank++) {
            for (int block = 0; block < blocks; block++) {
                out.put(node.id)
                        .put(stages[node.stage].id())
                        .putLabel(entityClass)
                        .put(order.ids[rank]);
                out.put(inflow ? NO_BLOCK : block)
                        .putReal(values[order.indices[rank] * blocks + block])
                        .endRow();
            }
        }
    }

    private static double[] valuesOf(EntityClass entityClass, PhysicalValues values) {
        return switch (entityClass) {
            case INFLOW -> values.inflowsM3s();
            case LOAD -> values.loadsMw();
            case NCS -> values.ncsMw();
        };
    }

    private TableWriter key(ForwardVector vector, TableWriter out) {
        return out.putLabel(vector.phase)
                .put(vector.iteration)
                .put(vector.scenario)
                .put(stages[vector.stage].id());
    }

    private <T> List<T> hydroRows(Function<EntityModel, List<T>> rows, ToIntFunction<T> stageId) {
        return run.entities(EntityClass.INFLOW).stream()
                .sorted(Comparator.comparingInt(hydro -> hydro.entity().id()))
                .flatMap(hydro -> rows.apply(hydro).stream().sorted(Comparator.comparingInt(stageId)))
                .toList();
    }

    /** Ascending ids, and where each stands in a vector: hydros take their slots by date of operation. */
    private record ById(int[] ids, int[] indices) {
        static ById of(List<EntityModel> models) {
            int[] ids = models.stream().mapToInt(model -> model.entity().id()).toArray();
            int[] indices = IntStream.range(0, ids.length)
                    .boxed()
                    .sorted(Comparator.comparingInt(index -> ids[index]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            Arrays.sort(ids);
            return new ById(ids, indices);
        }
    }
}
