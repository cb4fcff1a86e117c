package org.afluente.internal.producer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.afluente.avro.BackwardKey;
import org.afluente.avro.BackwardValue;
import org.afluente.avro.CorrelationKey;
import org.afluente.avro.CorrelationValue;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.NodeKey;
import org.afluente.avro.NodeValue;
import org.afluente.avro.ObservationKey;
import org.afluente.avro.ObservationValue;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.OpeningValue;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.run.BackwardSample;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.sampling.ForwardSampler;
import org.afluente.internal.model.sampling.ImpliedNoise;
import org.afluente.internal.model.sampling.Scenarios;
import org.afluente.internal.model.study.OfflineRun;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.runstore.KeyOrder;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Models;
import org.afluente.internal.schemas.mapping.Validations;
import org.apache.avro.specific.SpecificRecord;

/** Makes any stretch of a run's records, in the numbering of {@link KeyOrder}. Safe for several threads. */
final class RunRecords {
    /** The value's arrays are valid only until this returns. */
    interface Sink {
        void accept(SpecificRecord key, SpecificRecord value);
    }

    private static final List<Double> EMPTY = Doubles.of(new double[0]);

    private final Study study;
    private final RunDescription run;
    private final KeyOrder order;
    private final ImpliedNoise implied;
    private final Scenarios scenarios;
    private final ThreadLocal<ForwardSampler> samplers;

    /** {@code implied} must be filled before an inverted stretch is made, or one that {@link #needsImpliedNoise}. */
    RunRecords(Study study, KeyOrder order, ImpliedNoise implied) {
        this.study = study;
        this.order = order;
        this.implied = implied;
        run = study.description();
        scenarios = study.scenarios(implied);
        samplers = ThreadLocal.withInitial(scenarios::newForwardSampler);
    }

    /** Fills the implied noise without the topology, as {@code generate} does. */
    void invertHere(int threads) {
        new OfflineRun(study, threads).inverted(implied::put);
    }

    boolean needsImpliedNoise(Part part) {
        if (!part.topic().equals(Topic.FORWARD)) {
            return Plan.BODY.contains(part.topic()) && study.treeNeedsImpliedNoise();
        }
        long training = Phase.TRAINING.trajectories(run.settings()) * order.stages();
        return study.treeNeedsImpliedNoise()
                || (part.first() < training && run.settings().training().replays())
                || (part.end() > training && run.settings().simulation().replays());
    }

    /** A stretch of the forward topic must hold whole trajectories. */
    void make(Part stretch, Sink sink) {
        long from = stretch.first();
        long to = stretch.end();
        switch (stretch.topic().name()) {
            case "validation" -> LongStream.range(from, to).forEach(index -> warning((int) index, sink));
            case "models" ->
                run.entities()
                        .subList((int) from, (int) to)
                        .forEach(model -> sink.accept(Models.key(run.id(), model), Models.toAvro(model)));
            case "correlations" -> correlations(from, to, sink);
            case "observations" -> observations(from, to, sink);
            case "inverted" -> LongStream.range(from, to).forEach(number -> inverted(number, sink));
            case "openings" -> openings(from, to, sink);
            case "forward" -> forward(from / order.stages(), to / order.stages(), sink);
            case "backward" -> LongStream.range(from, to).forEach(number -> backward(number, sink));
            case "nodes" -> nodes(from, to, sink);
            default -> throw new IllegalArgumentException(stretch.topic().name());
        }
    }

    private void warning(int index, Sink sink) {
        // Warnings are no part of the id, so the case that resumes a run may have fewer than the one that began it.
        List<Finding> finding =
                index < run.findings().size() ? List.of(run.findings().get(index)) : List.of();
        sink.accept(Validations.studyKey(run.id(), index), Validations.toAvro(null, finding));
    }

    private void correlations(long from, long to, Sink sink) {
        long first = 0;
        for (int profile = 0; profile < run.correlation().profiles().size(); profile++) {
            List<Correlation.Group> groups =
                    run.correlation().profiles().get(profile).groups();
            for (int index = 0; index < groups.size(); index++) {
                Correlation.Group group = groups.get(index);
                for (int row = (int) Math.max(0, from - first);
                        row < Math.min(group.members().size(), to - first);
                        row++) {
                    Correlation.Member member = group.members().get(row);
                    sink.accept(
                            new CorrelationKey(run.id(), profile, index, row),
                            new CorrelationValue(
                                    member.entityClass().label(), member.id(), Doubles.of(group.matrix()[row])));
                }
                first += group.members().size();
            }
        }
    }

    private void observations(long from, long to, Sink sink) {
        long first = 0;
        for (ObservedSource source : run.observed()) {
            List<EntityModel> slots = run.slots(source.entityClass());
            long count = (long) source.scenarioIds().length * slots.size();
            for (long series = Math.max(0, from - first); series < Math.min(count, to - first); series++) {
                int scenario = (int) (series / slots.size());
                int slot = (int) (series % slots.size());
                sink.accept(
                        new ObservationKey(
                                run.id(),
                                source.entityClass().label(),
                                source.source(),
                                source.scenarioIds()[scenario],
                                slots.get(slot).entity().id()),
                        new ObservationValue(0, Doubles.of(study.observedSeries(source, scenario, slot))));
            }
            first += count;
        }
    }

    private void inverted(long number, Sink sink) {
        int stage = (int) (number % order.stages());
        long trajectory = number / order.stages();
        for (ObservedSource source : run.observed()) {
            if (trajectory < source.scenarioIds().length) {
                int scenario = (int) trajectory;
                double[] noise = implied.get(source, scenario, stage);
                double[] values = new double[noise.length];
                Arrays.setAll(values, slot -> study.observedSeries(source, scenario, slot)[stage]);
                sink.accept(
                        new InvertedKey(
                                run.id(),
                                source.entityClass().label(),
                                source.source(),
                                source.scenarioIds()[scenario],
                                stage),
                        new InvertedValue(Doubles.of(values), Doubles.of(noise)));
                return;
            }
            trajectory -= source.scenarioIds().length;
        }
    }

    private void openings(long from, long to, Sink sink) {
        for (int stage = order.stageOf(Topic.OPENINGS, from); stage <= order.stageOf(Topic.OPENINGS, to - 1); stage++) {
            long first = order.firstOfStage(Topic.OPENINGS, stage);
            scenarios.openings(stage, opening -> {
                if (first + opening.opening() >= from && first + opening.opening() < to) {
                    sink.accept(
                            new OpeningKey(run.id(), opening.stage(), opening.opening()),
                            new OpeningValue(opening.probability(), Doubles.of(opening.noise())));
                }
            });
        }
    }

    private void forward(long firstTrajectory, long endTrajectory, Sink sink) {
        long trajectory = firstTrajectory;
        while (trajectory < endTrajectory) {
            ForwardKey first = order.firstKeyOf(trajectory);
            String label = first.getPhase();
            Phase phase = Manifests.parse(Phase.class, label);
            int count =
                    (int) Math.min(phase.scenarios(run.settings()) - first.getScenario(), endTrajectory - trajectory);
            samplers.get()
                    .sample(
                            phase,
                            first.getIteration(),
                            first.getScenario(),
                            count,
                            vector -> sink.accept(
                                    new ForwardKey(run.id(), label, vector.iteration, vector.scenario, vector.stage),
                                    forwardValue(vector)));
            trajectory += count;
        }
    }

    private static ForwardValue forwardValue(ForwardVector vector) {
        PhysicalValues values = vector.values;
        return new ForwardValue(
                vector.opening,
                vector.inflowScenario,
                vector.loadScenario,
                vector.ncsScenario,
                Doubles.of(vector.noise),
                values == null ? EMPTY : Doubles.of(values.inflowsM3s()),
                values == null ? EMPTY : Doubles.of(values.loadsMw()),
                values == null ? EMPTY : Doubles.of(values.ncsMw()));
    }

    private void backward(long number, Sink sink) {
        BackwardSample sample =
                scenarios.backward((int) (number / order.stages()) + 1, (int) (number % order.stages()));
        sink.accept(
                new BackwardKey(run.id(), sample.iteration(), sample.stage()),
                new BackwardValue(Arrays.stream(sample.openings()).boxed().toList()));
    }

    private void nodes(long from, long to, Sink sink) {
        for (int stage = order.stageOf(Topic.NODES, from); stage <= order.stageOf(Topic.NODES, to - 1); stage++) {
            long firstOfStage = order.firstOfStage(Topic.NODES, stage);
            long first = Math.max(from, firstOfStage);
            long end = Math.min(to, order.firstOfStage(Topic.NODES, stage + 1));
            scenarios.nodes(
                    stage,
                    first - firstOfStage,
                    end - first,
                    node -> sink.accept(
                            new NodeKey(run.id(), node.stage, node.id),
                            new NodeValue(
                                    node.parent,
                                    node.opening,
                                    node.probability,
                                    Doubles.of(node.noise),
                                    Doubles.of(node.values.inflowsM3s()),
                                    Doubles.of(node.values.loadsMw()),
                                    Doubles.of(node.values.ncsMw()))));
        }
    }
}
