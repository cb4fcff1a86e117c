package org.afluente.internal.producer.records;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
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
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.ListedSection;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.SectionKind.Role;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.runstore.section.TreeSection;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Graphs;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Models;
import org.afluente.internal.schemas.mapping.Validations;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import org.afluente.internal.study.sampling.ForwardSampler;
import org.afluente.internal.study.sampling.ImpliedNoise;
import org.afluente.internal.study.sampling.Scenarios;
import org.apache.avro.specific.SpecificRecord;

/** Makes any stretch of a run's records, in the numbering of {@link Sections}. Safe for several threads. */
public final class RunRecords {
    /** The value's arrays are valid only until this returns. */
    public interface Sink {
        void accept(SpecificRecord key, SpecificRecord value);
    }

    private interface Maker {
        void make(long from, long to, Sink sink);
    }

    private static final List<Double> EMPTY = Doubles.of(new double[0]);

    private final Study study;
    public final RunDescription run;
    private final Sections sections;
    private final int stages;
    private final Scenarios scenarios;
    private final ThreadLocal<ForwardSampler> samplers;

    /** Must be filled before an inverted stretch is made, or one that {@link #needsImpliedNoise}. */
    public final ImpliedNoise implied;

    public RunRecords(Study study, Sections sections) {
        this.study = study;
        this.sections = sections;
        run = study.description();
        stages = run.stages().size();
        implied = new ImpliedNoise(run);
        scenarios = study.scenarios(implied);
        samplers = ThreadLocal.withInitial(scenarios::newForwardSampler);
    }

    /** Fills the implied noise without the topology, as {@code generate} does. */
    public void invertHere(int threads) {
        new OfflineRun(study, threads).inverted(implied::put);
    }

    public boolean needsImpliedNoise(Part part) {
        if (!part.topic().equals(Topic.FORWARD)) {
            return part.section().kind.role == Role.BODY && study.treeNeedsImpliedNoise();
        }
        long training = Phase.TRAINING.trajectories(run.settings()) * stages;
        return study.treeNeedsImpliedNoise()
                || (part.first() < training && run.settings().training().replays())
                || (part.end() > training && run.settings().simulation().replays());
    }

    /** A stretch of the forward topic must hold whole trajectories. */
    public void make(Part stretch, Sink sink) {
        Maker maker =
                switch (stretch.section().kind) {
                    case VALIDATION -> oneByOne(this::warning);
                    case MODELS -> oneByOne(this::model);
                    case CORRELATIONS -> oneByOne(this::correlation);
                    case OBSERVATIONS -> this::observations;
                    case INVERTED -> oneByOne(this::inverted);
                    case OPENINGS -> this::openings;
                    case FORWARD -> this::forward;
                    case BACKWARD -> oneByOne(this::backward);
                    case NODES -> this::nodes;
                };
        maker.make(stretch.first(), stretch.end(), sink);
    }

    private static Maker oneByOne(BiConsumer<Long, Sink> one) {
        return (from, to, sink) -> LongStream.range(from, to).forEach(number -> one.accept(number, sink));
    }

    private void warning(long number, Sink sink) {
        // Warnings are no part of the id, so the case that resumes a run may have fewer than the one that began it.
        List<Finding> finding =
                number < run.findings().size() ? List.of(run.findings().get((int) number)) : List.of();
        sink.accept(Validations.studyKey(run.id(), (int) number), Validations.toAvro(null, finding));
    }

    private void model(long number, Sink sink) {
        EntityModel model = run.entities().get((int) number);
        sink.accept(Models.key(run.id(), model), Models.toAvro(model));
    }

    private void correlation(long number, Sink sink) {
        CorrelationKey key = ((ListedSection<CorrelationKey>) sections.on(Topic.CORRELATIONS)).keyOf(number);
        Correlation.Group group =
                run.correlation().profiles().get(key.getProfile()).groups().get(key.getGroup());
        Correlation.Member member = group.members().get(key.getRow());
        List<Double> row = Doubles.of(group.rows()[key.getRow()]);
        sink.accept(key, new CorrelationValue(member.entityClass().label(), member.id(), row));
    }

    private void observations(long from, long to, Sink sink) {
        long first = 0;
        for (ObservedSource source : run.observed()) {
            List<EntityModel> slots = run.slots(source.entityClass());
            long count = (long) source.scenarioIds().length * slots.size();
            for (long series = Math.max(0, from - first); series < Math.min(count, to - first); series++) {
                int scenario = (int) (series / slots.size());
                int slot = (int) (series % slots.size());
                String label = source.entityClass().label();
                int entity = slots.get(slot).entity().id();
                sink.accept(
                        new ObservationKey(run.id(), label, source.source(), source.scenarioIds()[scenario], entity),
                        new ObservationValue(0, Doubles.of(study.observedSeries(source, scenario, slot))));
            }
            first += count;
        }
    }

    private void inverted(long number, Sink sink) {
        int stage = (int) (number % stages);
        long trajectory = number / stages;
        for (ObservedSource source : run.observed()) {
            if (trajectory < source.scenarioIds().length) {
                int scenario = (int) trajectory;
                double[] noise = implied.get(source, scenario, stage);
                double[] values = new double[noise.length];
                Arrays.setAll(values, slot -> study.observedSeries(source, scenario, slot)[stage]);
                String label = source.entityClass().label();
                sink.accept(
                        new InvertedKey(run.id(), label, source.source(), source.scenarioIds()[scenario], stage),
                        new InvertedValue(Doubles.of(values), Doubles.of(noise)));
                return;
            }
            trajectory -= source.scenarioIds().length;
        }
    }

    private void openings(long from, long to, Sink sink) {
        TreeSection<?> tree = sections.tree(Topic.OPENINGS);
        for (int stage = tree.stageOf(from); stage <= tree.stageOf(to - 1); stage++) {
            long first = tree.firstOfStage(stage);
            scenarios.openings(stage, opening -> {
                if (first + opening.opening() >= from && first + opening.opening() < to) {
                    sink.accept(
                            new OpeningKey(run.id(), opening.stage(), opening.opening()),
                            new OpeningValue(opening.probability(), Doubles.of(opening.noise())));
                }
            });
        }
    }

    private void forward(long from, long to, Sink sink) {
        forwardVectors(
                from,
                to,
                vector -> sink.accept(
                        new ForwardKey(run.id(), vector.phase.label(), vector.iteration, vector.scenario, vector.stage),
                        forwardValue(vector)));
    }

    /** The forward vectors with these numbers, whose arrays are valid only until the consumer returns. */
    public void forwardVectors(long from, long to, Consumer<ForwardVector> consumer) {
        ForwardSection passes = sections.forward();
        for (long pass = from / stages; pass < to / stages; ) {
            ForwardKey first = passes.firstKeyOf(pass);
            Phase phase = Manifests.parse(Phase.class, first.getPhase());
            int count = (int) Math.min(phase.scenarios(run.settings()) - first.getScenario(), to / stages - pass);
            samplers.get().sample(phase, first.getIteration(), first.getScenario(), count, consumer);
            pass += count;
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
                values == null ? EMPTY : Doubles.of(values.ncsMw()),
                vector.inGraph ? vector.node : null,
                vector.inGraph ? vector.probability : null);
    }

    private void backward(long number, Sink sink) {
        BackwardSample sample = scenarios.backward((int) (number / stages) + 1, (int) (number % stages));
        sink.accept(
                new BackwardKey(run.id(), sample.iteration(), sample.stage()),
                new BackwardValue(Arrays.stream(sample.openings()).boxed().toList()));
    }

    private void nodes(long from, long to, Sink sink) {
        TreeSection<?> tree = sections.tree(Topic.NODES);
        for (int stage = tree.stageOf(from); stage <= tree.stageOf(to - 1); stage++) {
            long firstOfStage = tree.firstOfStage(stage);
            long first = Math.max(from, firstOfStage);
            long end = Math.min(to, tree.firstOfStage(stage + 1));
            scenarios.nodes(
                    stage,
                    first - firstOfStage,
                    end - first,
                    node -> sink.accept(new NodeKey(run.id(), node.stage, node.id), Graphs.toAvro(node)));
        }
    }
}
