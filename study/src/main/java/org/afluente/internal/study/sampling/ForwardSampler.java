package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.noise.Keyed;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.jspecify.annotations.Nullable;

/** Draws forward passes, a batch at a time, into vectors that it reuses. Not thread-safe. */
public final class ForwardSampler {
    private static final int MAX_BATCH_PASSES = 16;
    private static final int USUAL_BATCH_VALUES = 1 << 19;

    /** One class's share of the vector, and where a phase takes it from. */
    private record Segment(
            EntityClass entityClass,
            int from,
            int length,
            Scheme scheme,
            @Nullable ScenarioRotation replay) {}

    private final RunDescription description;
    private final Settings settings;
    private final Offset offset;
    private final OpeningTree tree;
    private final ImpliedNoise implied;
    private final Map<Phase, Segment[]> segments = new EnumMap<>(Phase.class);
    private final int stages;
    private final int batchPasses;
    private final ForwardVector[] vectors;
    private final double[][] assembled;
    private final @Nullable FreshNoise fresh;
    private final Realiser realiser;
    private final double[][] states;
    private final Seeds seeds = new Seeds();
    private final Pcg64 random = new Pcg64();
    private final @Nullable GraphPaths paths;

    /** Whether a node is one opening, and a path one external scenario. */
    private final boolean named;

    /** Of the present pass's nodes, by stage. */
    private final int[] ranks;

    private int filled;

    /** A batch grows beyond the usual size only into {@code spareBytes}. */
    ForwardSampler(
            RunDescription description,
            SamplerInputs sources,
            OpeningTree tree,
            ImpliedNoise implied,
            DesignCache designs,
            long spareBytes) {
        this.description = description;
        offset = sources.offset();
        this.tree = tree;
        this.implied = implied;
        settings = description.settings();
        stages = description.stages().size();
        paths = sources.paths();
        named = description.nodesNameScenarios();
        ranks = new int[stages];
        int slots = description.slots().size();
        long batchValues = Math.max(USUAL_BATCH_VALUES, spareBytes / Double.BYTES);
        batchPasses = (int) Math.max(1, Math.min(MAX_BATCH_PASSES, batchValues / ((slots + 1L) * stages)));
        for (Phase phase : Phase.values()) {
            segments.put(phase, segments(description, phase, sources.replays().getOrDefault(phase, Map.of())));
        }
        boolean draws = segments.values().stream().anyMatch(each -> uses(each, Scheme.OUT_OF_SAMPLE));
        fresh = draws ? new FreshNoise(description, sources, designs, batchPasses) : null;
        realiser = new Realiser(description);
        states = realiser.newStates();
        vectors = new ForwardVector[batchPasses * stages];
        assembled =
                new double[vectors.length][segments.values().stream().anyMatch(ForwardSampler::isMixed) ? slots : 0];
        for (int index = 0; index < vectors.length; index++) {
            vectors[index] = new ForwardVector();
            vectors[index].stage = index % stages;
            vectors[index].values = description.options().values() ? realiser.newValues(index % stages) : null;
        }
    }

    /** By scenario, then stage. The consumer must neither keep nor change a vector's arrays. */
    public void sample(Phase phase, int iteration, int firstScenario, int count, Consumer<ForwardVector> consumer) {
        for (int done = 0; done < count; done += batchPasses) {
            fill(phase, iteration, firstScenario + done, Math.min(batchPasses, count - done))
                    .emit(consumer);
        }
    }

    int batchPasses() {
        return batchPasses;
    }

    ForwardSampler fill(Phase phase, int iteration, int firstScenario, int count) {
        Segment[] parts = Objects.requireNonNull(segments.get(phase));
        if (fresh != null && uses(parts, Scheme.OUT_OF_SAMPLE)) {
            fresh.draw(phase.source(settings).seed(), iteration, firstScenario, count, phase.scenarios(settings));
        }
        for (int pass = 0; pass < count; pass++) {
            fillPass(parts, phase, iteration, firstScenario + pass, pass);
        }
        filled = count * stages;
        return this;
    }

    void emit(Consumer<ForwardVector> consumer) {
        for (int index = 0; index < filled; index++) {
            consumer.accept(vectors[index]);
        }
    }

    private void fillPass(Segment[] parts, Phase phase, int iteration, int scenario, int pass) {
        long draw = (long) (iteration - phase.firstIteration()) * phase.scenarios(settings) + scenario;
        long external = paths == null ? draw : placeInGraph(paths, phase, iteration, scenario, pass, draw);
        boolean picks = uses(parts, Scheme.IN_SAMPLE);
        boolean mixed = isMixed(parts);
        for (int stage = 0; stage < stages; stage++) {
            ForwardVector vector = vectors[pass * stages + stage];
            vector.phase = phase;
            vector.iteration = iteration;
            vector.scenario = scenario;
            vector.opening = named ? ranks[stage] : picks ? pick(iteration, scenario, draw, stage) : ForwardVector.NONE;
            vector.isOpening = picks && !mixed;
            vector.inflowScenario = ForwardVector.NONE;
            vector.loadScenario = ForwardVector.NONE;
            vector.ncsScenario = ForwardVector.NONE;
            vector.noise = assembled[pass * stages + stage];
            for (Segment part : parts) {
                double[] source = source(part, vector, part.scheme() == Scheme.EXTERNAL ? external : draw, pass);
                if (mixed) {
                    System.arraycopy(
                            source, part.replay() == null ? part.from() : 0, vector.noise, part.from(), part.length());
                } else {
                    vector.noise = source;
                }
            }
        }
        if (description.options().values()) {
            realise(parts, phase, draw, external, pass);
        }
    }

    /** Gives the pass its nodes and weight. Returns its place in the rotation of external scenarios. */
    private long placeInGraph(GraphPaths graph, Phase phase, int iteration, int scenario, int pass, long draw) {
        boolean enumerated = phase.source(settings).enumerates();
        if (enumerated) {
            graph.follow(scenario, ranks);
        } else {
            graph.walk(seeds, iteration, scenario, ranks);
        }
        int leaf = ranks[stages - 1];
        for (int stage = 0; stage < stages; stage++) {
            ForwardVector vector = vectors[pass * stages + stage];
            vector.inGraph = true;
            vector.node = graph.node(stage, ranks[stage]).id();
            vector.probability = enumerated ? graph.reach(stages - 1, leaf) : 1.0 / phase.scenarios(settings);
        }
        return named ? graph.firstPath(stages - 1, leaf) : draw;
    }

    private double[] source(Segment part, ForwardVector vector, long draw, int pass) {
        ScenarioRotation replay = part.replay();
        if (replay == null) {
            return part.scheme() == Scheme.IN_SAMPLE
                    ? tree.at(vector.stage).noise(vector.opening)
                    : Objects.requireNonNull(fresh).get(pass, vector.stage);
        }
        int scenario = replay.pick(draw);
        switch (part.entityClass()) {
            case INFLOW -> vector.inflowScenario = replay.scenarioId(scenario);
            case LOAD -> vector.loadScenario = replay.scenarioId(scenario);
            case NCS -> vector.ncsScenario = replay.scenarioId(scenario);
        }
        return implied.get(replay.trajectories().source(), scenario, vector.stage);
    }

    private int pick(int iteration, int scenario, long draw, int stage) {
        StageOpenings openings = tree.at(stage);
        if (!description.options().exhaustive()) {
            return openings.draw(random.seed(seeds.forward(
                    settings.treeSeed(), iteration, settings.seededScenario(iteration, scenario), offset.of(stage))));
        }
        // Each stage and round has its own order. With a shared order, passes would repeat the same few paths.
        long order = seeds.of(
                Seeds.Purpose.EXHAUSTIVE_ORDER, settings.treeSeed(), draw / openings.count(), offset.of(stage));
        return Keyed.permute(order, (int) (draw % openings.count()), openings.count());
    }

    private void realise(Segment[] parts, Phase phase, long draw, long external, int pass) {
        for (Segment part : parts) {
            ScenarioRotation replay = part.replay();
            realiser.follow(
                    part.entityClass(),
                    replay == null
                            ? null
                            : replay.trajectories()
                                    .values()[replay.pick(part.scheme() == Scheme.EXTERNAL ? external : draw)],
                    phase.takesAsGiven(settings, part.entityClass()));
        }
        // Passes in sample take the same few openings, so their shocks are kept, unless they are mere products.
        boolean reuses = !settings.estimation().noise().isAdditive()
                && phase.source(settings).inflow() == Scheme.IN_SAMPLE
                && uses(parts, Scheme.IN_SAMPLE);
        realiser.reset(states);
        for (int stage = 0; stage < stages; stage++) {
            ForwardVector vector = vectors[pass * stages + stage];
            double[] shocks = reuses ? tree.shocks(stage, realiser)[vector.opening] : null;
            realiser.realise(stage, vector.noise, shocks, states, Objects.requireNonNull(vector.values));
        }
    }

    private static Segment[] segments(
            RunDescription description, Phase phase, Map<EntityClass, ScenarioRotation> replays) {
        ScenarioSource source = phase.source(description.settings());
        return Arrays.stream(EntityClass.values())
                .map(each -> new Segment(
                        each,
                        description.firstSlot(each),
                        description.slots(each).size(),
                        source.scheme(each),
                        replays.get(each)))
                .filter(segment -> segment.length() > 0)
                .toArray(Segment[]::new);
    }

    private static boolean uses(Segment[] parts, Scheme scheme) {
        for (Segment part : parts) {
            if (part.scheme() == scheme) {
                return true;
            }
        }
        return false;
    }

    /** Whether the vector must be put together; otherwise one source's array serves as it is. */
    private static boolean isMixed(Segment[] parts) {
        for (int index = 1; index < parts.length; index++) {
            if (parts[index].scheme() != parts[0].scheme()
                    || parts[index].scheme().replays()) {
                return true;
            }
        }
        return false;
    }
}
