package org.afluente.consumer;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.afluente.avro.BackwardKey;
import org.afluente.avro.BackwardValue;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.ForwardValue;
import org.afluente.avro.GraphInfo;
import org.afluente.avro.OpeningKey;
import org.afluente.avro.OpeningValue;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.PartCache;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.runstore.section.Share;
import org.afluente.internal.runstore.section.TreeSection;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.jspecify.annotations.Nullable;

/**
 * One published run. Stages are named by position: their index, from 0, in the manifest's stages. Memory stays bounded
 * however large the run is, and a call reads only the partitions of the stages that it names.
 *
 * <p>Not safe for several threads: open the run once for each. Coordinates that the run lacks are an
 * {@link IllegalArgumentException}. The caller owns every array that it is given.
 */
public final class Run implements AutoCloseable {
    private final ClusterSettings settings;
    private final RunReader reader;
    private final Sections sections;
    private final ForwardSection passes;
    private final int stageCount;
    private final PartCache<OpeningKey, OpeningValue> openings;

    private final BlockReader blocks;
    private final PartCache<ForwardKey, ForwardValue> forward;
    private final PartCache<BackwardKey, BackwardValue> backward;
    private final TrajectoryReader trajectories;
    private final @Nullable BranchReader branches;

    Run(ClusterClients clients, RunReader reader) {
        settings = clients.settings();
        this.reader = reader;
        sections = reader.sections();
        passes = sections.forward();
        stageCount = reader.manifest().getStages().size();
        openings = new PartCache<>(reader, Topic.OPENINGS);
        blocks = new BlockReader(reader);
        forward = new PartCache<>(reader, Topic.FORWARD);
        backward = new PartCache<>(reader, Topic.BACKWARD);
        trajectories = new TrajectoryReader(clients, reader);
        GraphInfo graph = reader.manifest().getGraph();
        branches = graph == null ? null : new BranchReader(this, graph);
    }

    /** 16 hexadecimal digits. */
    public String id() {
        return reader.id();
    }

    /** A copy of the manifest: stages, sizes of the phases, seeds, slot layout and provenance. */
    public RunValue manifest() {
        return AvroBinary.of(RunValue.class).copy(reader.manifest());
    }

    public int stageCount() {
        return stageCount;
    }

    /** Asks Kafka how much of the run it holds now. */
    public RunStatus status() {
        return RunStatus.valueOf(call(reader::holdings).status().name());
    }

    /** Fails, saying what is missing, unless the run is {@link RunStatus#COMPLETE}. */
    public void requireComplete() {
        Failures.running(settings, () -> reader.holdings().requireComplete());
    }

    /**
     * Fails unless the run was made from these initial inflows. Replayed noise reproduces its record only from them.
     *
     * @param pastInflowsM3s the case's {@code past_inflows} by hydro id, newest first
     */
    public void requirePastInflows(Map<Integer, double[]> pastInflowsM3s) {
        if (PastInflowsDigest.of(new TreeMap<>(pastInflowsM3s))
                != reader.manifest().getPastInflowsDigest()) {
            throw new AfluenteException(
                    AfluenteException.Reason.PAST_INFLOWS_CHANGED,
                    "Run " + id()
                            + " was made from other past_inflows than these. Publish the case again, and open the new run.",
                    null);
        }
    }

    /** Reads the equation of every hydro, then every bus, then every NCS. Each names its slot in noise vectors. */
    public List<Equation> model() {
        List<LagTransition> transitions = Manifests.transitions(reader.manifest());
        NoiseLaw law = Manifests.law(reader.manifest());
        List<Equation> equations = new ArrayList<>();
        decoding(reader.all(Topic.MODELS), model -> new Equation(model.key(), model.value(), law, transitions))
                .forEach(equations::add);
        return equations;
    }

    /** The openings of a stage, by index. In a policy graph, a backward pass takes {@link #branches} instead. */
    public List<Opening> openings(int stage) {
        int count = reader.manifest().getStages().get(requireStage(stage)).getOpenings();
        return IntStream.range(0, count)
                .mapToObj(index -> opening(stage, index))
                .toList();
    }

    Opening opening(int stage, int index) {
        long number = sections.tree(Topic.OPENINGS).firstOfStage(stage) + index;
        FetchedRecord<OpeningKey, OpeningValue> record = call(() -> openings.get(number));
        return new Opening(record.key(), record.value());
    }

    /** Whether the run has a policy graph. A solver then keeps its cuts by node, and not by stage. */
    public boolean hasGraph() {
        return branches != null;
    }

    /** The training iterations that the case asks for. Enumerated ones all have the passes of iteration 1, and only that is published. */
    public int iterationLimit() {
        RunValue manifest = reader.manifest();
        return hasGraph()
                ? manifest.getGraph().getIterationLimit()
                : manifest.getTraining().getIterations();
    }

    /** What a backward pass solves at a node of the policy graph, by child and then opening. Empty at the last stage. */
    public List<Branch> branches(long node) {
        if (branches == null) {
            throw new IllegalArgumentException("run " + id() + " has no policy graph: use openings(stage)");
        }
        return branches.after(node);
    }

    /** Every pass of an iteration, at every stage. Training iterations count from 1, and simulation is iteration 0. */
    public Block block(int iteration) {
        return block(iteration, upTo(passes.scenarios(iteration)));
    }

    /** Some passes of an iteration, in the order given, at every stage. */
    public Block block(int iteration, List<Integer> scenarios) {
        return block(iteration, scenarios, upTo(stageCount));
    }

    /** Some passes of an iteration at some stages, both in the order given. */
    public Block block(int iteration, List<Integer> scenarios, List<Integer> stages) {
        int count = passes.scenarios(iteration);
        if (count == 0) {
            throw new IllegalArgumentException("run " + id() + " has no iteration " + iteration + ": it has "
                    + reader.manifest().getTraining().getIterations() + " in training, from 1, and "
                    + (passes.scenarios(0) > 0 ? "simulation is iteration 0" : "no simulation"));
        }
        for (int scenario : scenarios) {
            if (scenario < 0 || scenario >= count) {
                throw noSuchPass(iteration == 0 ? Phase.SIMULATION : Phase.TRAINING, iteration, scenario);
            }
        }
        int[] positions = stages.stream().mapToInt(this::requireStage).toArray();
        return call(() -> blocks.read(iteration, Manifests.ints(scenarios), positions));
    }

    /**
     * One worker's share of every iteration and then of the simulation, read one block ahead of the loop. Of n passes,
     * it has those from {@code rank * n / ranks} up to but not including {@code (rank + 1) * n / ranks}. A large share
     * comes as several blocks, and an empty one as none.
     *
     * @param rank from 0
     */
    public Iterable<Block> blocks(int rank, int ranks) {
        return blocks(rank, ranks, upTo(stageCount));
    }

    /** As {@link #blocks(int, int)}, at these stages only, in the order given. */
    public Iterable<Block> blocks(int rank, int ranks, List<Integer> stages) {
        Share share = new Share(rank, ranks);
        int[] positions = stages.stream().mapToInt(this::requireStage).toArray();
        return decoding(() -> blocks.readAhead(share, positions), block -> block);
    }

    /** One stage of one forward pass. Its neighbours are fetched with it and kept for a while. */
    public Forward forward(Phase phase, int iteration, int scenario, int stage) {
        String label = phase == Phase.TRAINING ? "training" : "simulation";
        long number = passes.numberOf(new ForwardKey(id(), label, iteration, scenario, requireStage(stage)));
        if (number == Section.FOREIGN) {
            throw noSuchPass(phase, iteration, scenario);
        }
        return call(() -> decode(forward.get(number)));
    }

    /** Every forward vector, read as the loop asks: training before simulation, then by iteration, scenario and stage. */
    public Iterable<Forward> forward() {
        return forwardAt(RunReader.ALL_STAGES);
    }

    /** As {@link #forward()}, at these stages only. */
    public Iterable<Forward> forward(Set<Integer> stages) {
        BitSet wanted = new BitSet();
        stages.forEach(stage -> wanted.set(requireStage(stage)));
        return forwardAt(wanted::get);
    }

    private Iterable<Forward> forwardAt(IntPredicate stages) {
        // Decoded as they are fetched: the loop's order jumps between partitions, and would miss the processor's cache.
        return decoding(reader.between(Topic.FORWARD, 0, passes.records(), stages, Run::decode), vector -> vector);
    }

    /** The indices of the openings that a Monte Carlo backward pass visits. Needs {@code --backward-samples}. */
    public int[] backwardSample(int iteration, int stage) {
        Section<BackwardKey> samples = sections.on(Topic.BACKWARD);
        long number = samples.numberOf(new BackwardKey(id(), iteration, requireStage(stage)));
        if (number == Section.FOREIGN) {
            throw new IllegalArgumentException(
                    samples.count() == 0
                            ? "run " + id() + " was published without --backward-samples"
                            : "run " + id() + " has no training iteration " + iteration);
        }
        return call(() -> Manifests.ints(backward.get(number).value().getOpenings()));
    }

    /** A stage's nodes, by id, read as the loop asks. Needs a policy graph or {@code --complete-tree}. */
    public Iterable<Node> nodes(int stage) {
        requireStage(stage);
        if (!hasGraph() && !reader.manifest().getCompleteTree()) {
            throw new IllegalArgumentException(
                    "run " + id() + " has no policy graph, and was published without --complete-tree");
        }
        TreeSection<?> tree = sections.tree(Topic.NODES);
        return decoding(
                reader.between(
                        Topic.NODES,
                        tree.firstOfStage(stage),
                        tree.firstOfStage(stage + 1),
                        RunReader.ALL_STAGES,
                        node -> node),
                node -> new Node(node.key(), node.value()));
    }

    /** As {@link #inverted(String, int, String)}, for inflows. */
    public Trajectory inverted(String source, int scenario) {
        return inverted(source, scenario, "inflow");
    }

    /**
     * A trajectory's values and noise. One of the run's own has every stage. A live one has those that were inverted so
     * far, which may be none, and costs a read of the whole {@code inverted} topic. Neither ever has a hole.
     *
     * @param source {@code historical}, {@code external}, or a live feed's own
     * @param scenario its id within the source; a historical one's is its first year
     * @param entityClass {@code inflow}, {@code load} or {@code ncs}
     */
    public Trajectory inverted(String source, int scenario, String entityClass) {
        return call(() -> trajectories.read(entityClass, source, scenario));
    }

    @Override
    public void close() {
        reader.close();
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    private static Forward decode(FetchedRecord<ForwardKey, ForwardValue> record) {
        return new Forward(record.key(), record.value());
    }

    private IllegalArgumentException noSuchPass(Phase phase, int iteration, int scenario) {
        boolean training = phase == Phase.TRAINING;
        RunValue manifest = reader.manifest();
        PhaseSettings size = training ? manifest.getTraining() : manifest.getSimulation();
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "run %s has no scenario %d in iteration %d of %s, which has %d iterations from %d and %d scenarios from 0",
                id(),
                scenario,
                iteration,
                phase,
                size.getIterations(),
                training ? 1 : 0,
                size.getScenarios()));
    }

    private int requireStage(int stage) {
        if (stage < 0 || stage >= stageCount()) {
            throw new IllegalArgumentException(
                    "run " + id() + " has stage positions 0 to " + (stageCount() - 1) + ", not " + stage);
        }
        return stage;
    }

    private <S, T> Iterable<T> decoding(Iterable<S> stored, Function<S, T> decoder) {
        return () -> new Iterator<>() {
            private final Iterator<S> records = stored.iterator();

            @Override
            public boolean hasNext() {
                return call(records::hasNext);
            }

            @Override
            public T next() {
                return call(() -> decoder.apply(records.next()));
            }
        };
    }

    private <T> T call(Supplier<T> action) {
        return Failures.translating(settings, action);
    }
}
