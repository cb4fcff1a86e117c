package org.afluente.internal.schemas.mapping;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelValue;
import org.afluente.avro.StageAnnualTerm;
import org.afluente.avro.StageAutoregression;
import org.afluente.avro.StageStatistics;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.schemas.avro.Doubles;

/** Between an entity's model and its record on the models topic. */
public final class Models {
    private Models() {}

    public static ModelKey key(String run, EntityModel model) {
        return new ModelKey(
                run, model.entity().entityClass().label(), model.entity().id());
    }

    public static ModelValue toAvro(EntityModel model) {
        Dynamics dynamics = model.dynamics();
        ModelValue value = new ModelValue(
                model.entity().name(),
                model.slot(),
                model.entity().capacityMw(),
                Doubles.of(dynamics.base()),
                List.of(),
                Doubles.of(dynamics.coefficients()),
                Doubles.of(dynamics.initialLags()),
                dynamics.initialSum(),
                dynamics.initialWeight(),
                Arrays.stream(model.blockFactors()).map(Doubles::of).toList(),
                model.stats().stream()
                        .map(row -> new StageStatistics(row.stageId(), row.mean(), row.std()))
                        .toList(),
                model.autoregression().stream()
                        .map(row -> new StageAutoregression(
                                row.stageId(),
                                Doubles.of(row.coefficients()),
                                Double.isNaN(row.residualStdRatio()) ? null : row.residualStdRatio()))
                        .toList(),
                model.annual().stream()
                        .map(row -> new StageAnnualTerm(row.stageId(), row.coefficient(), row.meanM3s(), row.stdM3s()))
                        .toList());
        // Other laws' fields stay empty, so that a reader which lacks this law has no number to misuse.
        dynamics.noiseTerm()
                .parameters()
                .forEach(parameter -> value.put(parameter.name(), Doubles.of(parameter.byStage())));
        return value;
    }

    /** {@code inflowLaw} is the manifest's. Throws IllegalArgumentException where the record does not follow it. */
    @SuppressWarnings("unchecked") // A law's fields are arrays of doubles.
    public static Dynamics dynamics(ModelKey key, ModelValue value, NoiseLaw inflowLaw) {
        NoiseLaw law = key.getEntityClass().equals(EntityClass.INFLOW.label()) ? inflowLaw : NoiseLaw.NORMAL;
        return new Dynamics(
                Doubles.array(value.getBase()),
                law.read(name -> Doubles.array((List<Double>) value.get(name))),
                Doubles.array(value.getCoefficients()),
                Doubles.array(value.getInitialLags()),
                value.getInitialSum(),
                value.getInitialWeight());
    }

    public static EntityModel fromAvro(ModelKey key, ModelValue value, NoiseLaw inflowLaw) {
        int id = key.getEntityId();
        return new EntityModel(
                new Entity(
                        Manifests.parse(EntityClass.class, key.getEntityClass()),
                        id,
                        value.getName(),
                        value.getCapacityMw()),
                value.getSlot(),
                dynamics(key, value, inflowLaw),
                value.getBlockFactors().stream().map(Doubles::array).toArray(double[][]::new),
                value.getStatistics().stream()
                        .map(row -> new SeasonalStats(id, row.getStageId(), row.getMean(), row.getStd()))
                        .toList(),
                value.getAutoregression().stream()
                        .map(row -> new ArTerms(
                                id,
                                row.getStageId(),
                                Doubles.array(row.getCoefficients()),
                                Objects.requireNonNullElse(row.getResidualStdRatio(), Double.NaN)))
                        .toList(),
                value.getAnnual().stream()
                        .map(row -> new AnnualTerm(
                                id, row.getStageId(), row.getCoefficient(), row.getMeanM3s(), row.getStdM3s()))
                        .toList());
    }
}
