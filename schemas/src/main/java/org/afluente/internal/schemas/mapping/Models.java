package org.afluente.internal.schemas.mapping;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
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
import org.afluente.internal.model.par.AdditiveNoise;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.MultiplicativeNoise;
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
                dynamics.noiseTerm() instanceof AdditiveNoise normal ? Doubles.of(normal.sigma()) : List.of(),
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
        // Sigma stays empty, so that a reader which knows nothing of these fields has no number to misuse.
        if (dynamics.noiseTerm() instanceof MultiplicativeNoise law) {
            value.setFloor(Doubles.of(law.floor()));
            value.setTau(Doubles.of(law.tau()));
            value.setMean(Doubles.of(law.mean()));
        }
        return value;
    }

    /** Whether the record has the numbers of its noise law for each of so many stages, and none of the other law. */
    public static boolean hasNoiseFor(ModelValue value, int stages) {
        return value.getTau().isEmpty()
                ? value.getSigma().size() == stages
                : value.getSigma().isEmpty()
                        && Stream.of(value.getFloor(), value.getTau(), value.getMean())
                                .allMatch(row -> row.size() == stages);
    }

    public static Dynamics dynamics(ModelValue value) {
        return new Dynamics(
                Doubles.array(value.getBase()),
                value.getTau().isEmpty()
                        ? new AdditiveNoise(Doubles.array(value.getSigma()))
                        : new MultiplicativeNoise(
                                Doubles.array(value.getMean()),
                                Doubles.array(value.getFloor()),
                                Doubles.array(value.getTau())),
                Doubles.array(value.getCoefficients()),
                Doubles.array(value.getInitialLags()),
                value.getInitialSum(),
                value.getInitialWeight());
    }

    public static EntityModel fromAvro(ModelKey key, ModelValue value) {
        int id = key.getEntityId();
        return new EntityModel(
                new Entity(
                        Manifests.parse(EntityClass.class, key.getEntityClass()),
                        id,
                        value.getName(),
                        value.getCapacityMw()),
                value.getSlot(),
                dynamics(value),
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
