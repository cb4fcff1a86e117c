package org.afluente.internal.runstore;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.afluente.avro.CorrelationGroup;
import org.afluente.avro.CorrelationKey;
import org.afluente.avro.CorrelationProfile;
import org.afluente.avro.CorrelationValue;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.avro.NodeKey;
import org.afluente.avro.NodeValue;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.OpeningValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.BackwardSample;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.PhysicalValues;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.run.TreeNode;
import org.afluente.internal.schemas.avro.Doubles;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Graphs;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Models;
import org.afluente.internal.schemas.mapping.Validations;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A whole run as the model describes it, read from Kafka without its case. */
public final class KafkaRun implements RunContent {
    private final RunReader reader;
    private final List<InvertedVector> live;
    private final LongConsumer progress;
    private final RunDescription description;

    /** {@code progress} is called once for each vector that is read. */
    public KafkaRun(RunReader reader, List<InvertedVector> live, LongConsumer progress) {
        this.reader = reader;
        this.live = live;
        this.progress = progress;
        List<EntityModel> entities = new ArrayList<>();
        NoiseLaw law = Manifests.law(reader.manifest());
        reader.all(Topic.MODELS).forEach(model -> entities.add(Models.fromAvro(model.key(), model.value(), law)));
        List<Finding> findings = new ArrayList<>();
        reader.all(Topic.VALIDATION).forEach(warning -> findings.addAll(Validations.findings(warning.value())));
        description = Manifests.description(
                reader.id(), reader.manifest(), entities, correlation(reader), graph(reader), findings);
    }

    @Override
    public RunDescription description() {
        return description;
    }

    @Override
    public void openings(Consumer<Opening> consumer) {
        each(Topic.OPENINGS, (key, value) -> consumer.accept(opening(key, value)));
    }

    @Override
    public void forward(Consumer<ForwardVector> consumer) {
        each(
                Topic.FORWARD,
                (key, value) -> consumer.accept(
                        forwardVector(key, value, description.options().values())));
    }

    @Override
    public void inverted(Consumer<InvertedVector> consumer) {
        each(Topic.INVERTED, (key, value) -> consumer.accept(invertedVector(key, value)));
    }

    @Override
    public List<InvertedVector> live() {
        return live;
    }

    @Override
    public void nodes(Consumer<TreeNode> consumer) {
        each(Topic.NODES, (key, value) -> consumer.accept(treeNode(key, value)));
    }

    @Override
    public void backward(Consumer<BackwardSample> consumer) {
        each(
                Topic.BACKWARD,
                (key, value) -> consumer.accept(new BackwardSample(
                        key.getIteration(), key.getStagePosition(), Manifests.ints(value.getOpenings()))));
    }

    public static Opening opening(OpeningKey key, OpeningValue value) {
        return new Opening(
                key.getStagePosition(), key.getOpening(), value.getProbability(), Doubles.array(value.getNoise()));
    }

    public static ForwardVector forwardVector(ForwardKey key, ForwardValue value, boolean hasValues) {
        ForwardVector vector = new ForwardVector();
        vector.phase = key.getPhase().equals("training") ? Phase.TRAINING : Phase.SIMULATION;
        vector.iteration = key.getIteration();
        vector.scenario = key.getScenario();
        vector.stage = key.getStagePosition();
        vector.opening = value.getOpening();
        vector.inflowScenario = value.getInflowScenarioId();
        vector.loadScenario = value.getLoadScenarioId();
        vector.ncsScenario = value.getNcsScenarioId();
        vector.inGraph = value.getNode() != null;
        if (vector.inGraph) {
            vector.node = value.getNode();
            vector.probability = value.getProbability();
        }
        vector.noise = Doubles.array(value.getNoise());
        vector.values = hasValues ? physical(value.getInflowsM3s(), value.getLoadsMw(), value.getNcsMw()) : null;
        return vector;
    }

    public static TreeNode treeNode(NodeKey key, NodeValue value) {
        TreeNode node = new TreeNode();
        node.id = key.getNode();
        node.parent = value.getParent();
        node.stage = key.getStagePosition();
        node.opening = value.getOpening();
        node.probability = value.getProbability();
        node.declared = Graphs.declared(key, value);
        node.noise = Doubles.array(value.getNoise());
        node.values = physical(value.getInflowsM3s(), value.getLoadsMw(), value.getNcsMw());
        return node;
    }

    public static InvertedVector invertedVector(InvertedKey key, InvertedValue value) {
        return new InvertedVector(
                Manifests.parse(EntityClass.class, key.getEntityClass()),
                key.getSource(),
                key.getScenarioId(),
                key.getStagePosition(),
                Doubles.array(value.getValues()),
                Doubles.array(value.getNoise()));
    }

    private <K extends SpecificRecord, V extends SpecificRecord> void each(Topic<K, V> topic, BiConsumer<K, V> action) {
        for (FetchedRecord<K, V> record : reader.all(topic)) {
            action.accept(record.key(), record.value());
            progress.accept(1);
        }
    }

    private static PhysicalValues physical(List<Double> inflows, List<Double> loads, List<Double> ncs) {
        return new PhysicalValues(Doubles.array(inflows), Doubles.array(loads), Doubles.array(ncs));
    }

    private static @Nullable PolicyGraph graph(RunReader reader) {
        if (reader.manifest().getGraph() == null) {
            return null;
        }
        List<List<PolicyGraph.Node>> stages = Stream.<List<PolicyGraph.Node>>generate(ArrayList::new)
                .limit(reader.manifest().getStages().size())
                .toList();
        reader.all(Topic.NODES)
                .forEach(node -> stages.get(node.key().getStagePosition())
                        .add(Objects.requireNonNull(Graphs.declared(node.key(), node.value()))));
        return new PolicyGraph(stages);
    }

    private static Correlation correlation(RunReader reader) {
        Iterator<FetchedRecord<CorrelationKey, CorrelationValue>> rows =
                reader.all(Topic.CORRELATIONS).iterator();
        FactorForm form = Manifests.factor(reader.manifest());
        List<Correlation.Profile> profiles = new ArrayList<>();
        for (CorrelationProfile profile : reader.manifest().getCorrelationProfiles()) {
            List<Correlation.Group> groups = new ArrayList<>();
            profile.getGroups().forEach(group -> groups.add(group(group, form, rows)));
            profiles.add(new Correlation.Profile(profile.getName(), groups));
        }
        SortedMap<Integer, String> schedule = new TreeMap<>();
        reader.manifest()
                .getCorrelationSchedule()
                .forEach(entry -> schedule.put(entry.getStageId(), entry.getProfile()));
        return new Correlation(profiles, schedule);
    }

    private static Correlation.Group group(
            CorrelationGroup group, FactorForm form, Iterator<FetchedRecord<CorrelationKey, CorrelationValue>> rows) {
        List<Correlation.Member> members = new ArrayList<>();
        double[][] matrix = new double[group.getSize()][];
        for (int row = 0; row < matrix.length; row++) {
            CorrelationValue value = rows.next().value();
            members.add(new Correlation.Member(
                    Manifests.parse(EntityClass.class, value.getEntityClass()), value.getEntityId()));
            matrix[row] = Doubles.array(value.getCoefficients());
        }
        return new Correlation.Group(group.getName(), members, matrix, form);
    }
}
