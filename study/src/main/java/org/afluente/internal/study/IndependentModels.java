package org.afluente.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.BlockFactors;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NormalNoise;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;

/** Loads and non-controllable sources: a mean and a deviation per stage, without lags. */
final class IndependentModels {
    private IndependentModels() {}

    /** Slots are handed out from {@code firstSlot}. A bus that nothing describes is left out. */
    static List<EntityModel> of(CaseData data, EntityClass entityClass, int firstSlot) {
        ClassData given = data.of(entityClass);
        Map<Integer, List<SeasonalStats>> stats =
                given.stats().stream().collect(Collectors.groupingBy(SeasonalStats::entityId));
        Map<Integer, List<BlockFactors>> factors =
                given.blockFactors().stream().collect(Collectors.groupingBy(BlockFactors::entityId));
        Map<Integer, Integer> positions = new HashMap<>();
        data.stages().forEach(stage -> positions.put(stage.id(), positions.size()));
        ExternalValues external = given.external();
        List<EntityModel> models = new ArrayList<>();
        int slot = firstSlot;
        for (Entity entity : given.entities()) {
            int column = external == null ? -1 : Arrays.binarySearch(external.entityIds(), entity.id());
            List<SeasonalStats> rows = stats.getOrDefault(entity.id(), List.of()).stream()
                    .filter(row -> positions.containsKey(row.stageId()))
                    .sorted(Comparator.comparingInt(SeasonalStats::stageId))
                    .toList();
            if (rows.isEmpty() && external != null && column >= 0) {
                rows = sampleStats(entity, external, column, data.stages());
            }
            if (rows.isEmpty() && entityClass == EntityClass.LOAD) {
                continue;
            }
            boolean stochastic =
                    column >= 0 || rows.stream().anyMatch(row -> entityClass == EntityClass.NCS || row.std() > 0);
            models.add(new EntityModel(
                    entity,
                    stochastic ? slot++ : EntityModel.NO_SLOT,
                    dynamics(rows, positions),
                    blockFactors(factors.getOrDefault(entity.id(), List.of()), data.stages(), positions),
                    rows,
                    List.of(),
                    List.of()));
        }
        return models;
    }

    private static Dynamics dynamics(List<SeasonalStats> rows, Map<Integer, Integer> positions) {
        double[] base = new double[positions.size()];
        double[] sigma = new double[positions.size()];
        // A source without statistics is always fully available.
        Arrays.fill(base, rows.isEmpty() ? 1 : 0);
        for (SeasonalStats row : rows) {
            int position = Objects.requireNonNull(positions.get(row.stageId()));
            base[position] = row.mean();
            sigma[position] = row.std();
        }
        return new Dynamics(base, new NormalNoise(sigma), new double[0], new double[0], 0, 0);
    }

    private static double[][] blockFactors(
            List<BlockFactors> given, List<Stage> stages, Map<Integer, Integer> positions) {
        double[][] factors = stages.stream()
                .map(stage ->
                        DoubleStream.generate(() -> 1).limit(stage.blocks()).toArray())
                .toArray(double[][]::new);
        for (BlockFactors row : given) {
            Integer position = positions.get(row.stageId());
            if (position != null) {
                factors[position] = row.factors();
            }
        }
        return factors;
    }

    private static List<SeasonalStats> sampleStats(
            Entity entity, ExternalValues external, int column, List<Stage> stages) {
        double[] series = Arrays.stream(external.values())
                .flatMapToDouble(scenario -> Arrays.stream(scenario[column]))
                .toArray();
        Moments moments = Moments.withConstantSeasons(series, stages.size());
        return IntStream.range(0, stages.size())
                .mapToObj(stage -> new SeasonalStats(
                        entity.id(), stages.get(stage).id(), moments.mean()[stage], moments.std()[stage]))
                .toList();
    }
}
