package org.afluente.internal.study;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.sampling.Offset;
import org.afluente.internal.study.sampling.SamplerInputs;
import org.afluente.internal.study.sampling.TrajectorySet;

/** SHA-256, cut to 64 bits, of everything that decides a run's numbers. The order of the fields is a stored format. */
final class RunId {
    private final MessageDigest digest;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 13).order(ByteOrder.LITTLE_ENDIAN);

    private RunId() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
        text("afluente run 1");
    }

    static String of(
            Settings settings, RunOptions options, RunDescription.Model model, long pastInflows, SamplerInputs inputs) {
        RunId id = new RunId();
        id.settings(settings, options);
        id.stages(model.stages(), model.transitions());
        id.entities(model.entities(), pastInflows);
        id.correlation(model.correlation(), model.stages());
        id.sources(inputs);
        id.offset(inputs);
        model.shifts().forEach(id::shift);
        if (settings.matchedOpenings()) {
            id.text("matched openings");
            id.integers(inputs.offset().leaderOpenings(model.stages().get(0)));
        }
        if (settings.estimation().asNovomodelo() && inputs.residualWindows() != null) {
            id.text("distinct windows");
        }
        Optional.ofNullable(model.graph()).ifPresent(graph -> id.graph(graph, settings));
        id.digest.update(id.buffer.flip());
        return HexFormat.of().formatHex(id.digest.digest(), 0, Long.BYTES);
    }

    private void settings(Settings settings, RunOptions options) {
        integers(
                settings.treeSeed(),
                settings.iterations(),
                settings.forwardPasses(),
                settings.simulationScenarios(),
                options.backwardSamples());
        flags(settings.truncateInflows(), options.values(), options.exhaustive(), options.completeTree());
        if (!settings.offsetSimulationSeeds()) {
            text("simulation seeds from 0");
        }
        if (settings.estimation().correlation() == CorrelationBasis.FLOWS) {
            text("correlation of flows");
        }
        for (ScenarioSource source : List.of(settings.training(), settings.simulation())) {
            Arrays.stream(EntityClass.values())
                    .forEach(entityClass -> text(source.scheme(entityClass).label()));
            integers(source.seed());
            integers(source.historicalYears().stream()
                    .mapToLong(Integer::longValue)
                    .distinct()
                    .sorted()
                    .toArray());
        }
    }

    private void stages(List<Stage> stages, List<LagTransition> transitions) {
        integers(stages.size());
        for (Stage stage : stages) {
            integers(
                    stage.id(),
                    stage.start().toEpochDay(),
                    stage.end().toEpochDay(),
                    stage.seasonId(),
                    stage.openings(),
                    stage.blocks());
            text(stage.method().label());
        }
        for (LagTransition transition : transitions) {
            reals(transition.weight(), transition.spillover(), transition.coarseWeight());
            flags(transition.closesPeriod(), transition.closesCoarsePeriod(), transition.switchesToCoarse());
        }
    }

    private void entities(List<EntityModel> entities, long pastInflowsDigest) {
        integers(entities.size(), pastInflowsDigest);
        for (EntityModel model : entities) {
            Dynamics dynamics = model.dynamics();
            text(model.entity().entityClass().label());
            integers(
                    model.entity().id(),
                    model.slot(),
                    model.stats().size(),
                    model.autoregression().size(),
                    model.annual().size());
            reals(model.entity().capacityMw(), dynamics.initialSum(), dynamics.initialWeight());
            equation(dynamics);
            rows(model.blockFactors());
            model.stats().forEach(row -> reals(row.stageId(), row.mean(), row.std()));
            model.autoregression()
                    .forEach(row -> rows(new double[] {row.stageId(), row.residualStdRatio()}, row.coefficients()));
            model.annual().forEach(row -> reals(row.stageId(), row.coefficient(), row.meanM3s(), row.stdM3s()));
        }
    }

    private void equation(Dynamics dynamics) {
        NoiseLaw law = dynamics.noiseTerm().law();
        if (!law.isDefault()) {
            text(law.label() + " noise");
        }
        List<double[]> rows =
                new ArrayList<>(List.of(dynamics.base(), dynamics.coefficients(), dynamics.initialLags()));
        rows.addAll(
                1,
                dynamics.noiseTerm().parameters().stream()
                        .map(NoiseTerm.Parameter::byStage)
                        .toList());
        rows(rows.toArray(double[][]::new));
    }

    private void correlation(Correlation correlation, List<Stage> stages) {
        integers(correlation.profiles().size());
        integers(stages.stream()
                .mapToLong(stage -> correlation.profileIndex(stage.id()))
                .toArray());
        for (Correlation.Profile profile : correlation.profiles()) {
            integers(profile.groups().size());
            for (Correlation.Group group : profile.groups()) {
                if (group.isThin()) {
                    text("thin factor");
                }
                rows(group.rows());
                group.members().forEach(member -> text(member.entityClass().label() + member.id()));
            }
        }
    }

    private void sources(SamplerInputs sources) {
        List<TrajectorySet> observed = sources.observed();
        SuppliedTree supplied = sources.suppliedTree();
        integers(observed.size(), sources.historicalNoise().size(), supplied == null ? 0 : supplied.noise().length);
        for (TrajectorySet set : observed) {
            text(set.source().entityClass().label() + " " + set.source().source());
            integers(Arrays.stream(set.source().scenarioIds()).asLongStream().toArray());
            Arrays.stream(set.values()).forEach(this::rows);
        }
        sources.branches().values().stream()
                .flatMap(List::stream)
                .forEach(stage ->
                        integers(Arrays.stream(stage.scenarios()).asLongStream().toArray()));
        new TreeMap<>(sources.historicalNoise()).values().forEach(this::rows);
        Arrays.stream(supplied == null ? new double[0][][] : supplied.noise()).forEach(this::rows);
    }

    private void offset(SamplerInputs sources) {
        Offset offset = sources.offset();
        if (offset.first() > 0) {
            text("offset " + offset.leader().method().label());
            integers(
                    offset.first(),
                    offset.leaderPosition(),
                    offset.leader().id(),
                    sources.factors().profileOf(0));
        }
    }

    /** With the labels, since they are in the run's records. */
    private void graph(PolicyGraph graph, Settings settings) {
        text("policy graph");
        flags(settings.training().enumerates(), settings.simulation().enumerates());
        graph.nodes().forEach(node -> {
            integers(node.id(), node.scenarioId(), node.parents().size());
            text(node.label());
            node.parents().forEach(edge -> reals(edge.parentId(), edge.probability()));
        });
    }

    private void shift(NoiseShift shift) {
        text("shift " + shift.stage());
        rows(shift.shift(), shift.scale());
    }

    private void rows(double[]... rows) {
        word(rows.length);
        for (double[] row : rows) {
            reals(row);
        }
    }

    private void reals(double... values) {
        word(values.length);
        for (double value : values) {
            word(Double.doubleToLongBits(value));
        }
    }

    private void integers(long... values) {
        word(values.length);
        for (long value : values) {
            word(value);
        }
    }

    private void flags(boolean... values) {
        for (boolean value : values) {
            word(value ? 1 : 0);
        }
    }

    private void text(String value) {
        integers(value.chars().asLongStream().toArray());
    }

    private void word(long value) {
        if (!buffer.hasRemaining()) {
            digest.update(buffer.flip());
            buffer.clear();
        }
        buffer.putLong(value);
    }
}
