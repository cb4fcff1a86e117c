package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ObjIntConsumer;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.correlation.Correlator;
import org.afluente.internal.study.noise.Design;
import org.afluente.internal.study.noise.LatinHypercube;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.afluente.internal.study.noise.Ziggurat;
import org.jspecify.annotations.Nullable;

/** The fixed openings of every stage, each drawn when first needed. Thread-safe. */
final class OpeningTree {
    private static final int MIN_YEARS_PER_CLUSTER = 2;
    private static final int SYNTHETIC_PER_CLUSTER = 10;
    private static final int MIN_SYNTHETIC = 1_000;

    private final List<Stage> stages;
    private final long treeSeed;
    private final int slots;
    private final int hydros;
    private final boolean matches;
    private final boolean distinctWindows;
    private final int[] leaders;
    private final @Nullable NoiseShift[] shifts;
    private final SamplerInputs sources;
    private final ImpliedNoise implied;
    private final DesignCache designs;
    private final AtomicReferenceArray<StageOpenings> drawn;
    private final AtomicReferenceArray<StageOpenings> shifted;
    private final AtomicReferenceArray<double @Nullable [][]> shocks;

    OpeningTree(RunDescription description, SamplerInputs sources, ImpliedNoise implied, DesignCache designs) {
        stages = sources.offset().drawing(description.stages());
        treeSeed = description.settings().treeSeed();
        slots = description.slots().size();
        hydros = description.slots(EntityClass.INFLOW).size();
        matches = description.settings().matchedOpenings();
        distinctWindows = description.settings().estimation().asNovomodelo();
        leaders = StudyCalendar.noiseGroups(description.stages());
        shifts = NoiseShift.byStage(description);
        this.sources = sources;
        this.implied = implied;
        this.designs = designs;
        drawn = new AtomicReferenceArray<>(stages.size());
        shifted = new AtomicReferenceArray<>(stages.size());
        shocks = new AtomicReferenceArray<>(stages.size());
    }

    StageOpenings at(int stage) {
        NoiseShift shift = shifts[stage];
        if (shift == null) {
            return asDrawn(stage);
        }
        StageOpenings openings = shifted.get(stage);
        if (openings == null) {
            openings = asDrawn(stage).shifted(shift);
            shifted.set(stage, openings);
        }
        return openings;
    }

    /** Stages that share their draws may each follow another forecast. */
    private StageOpenings asDrawn(int stage) {
        StageOpenings openings = drawn.get(stage);
        if (openings == null) {
            // No lock is needed: two threads that both draw a stage get the same bits.
            openings = draw(stage);
            drawn.set(stage, openings);
        }
        return openings;
    }

    /** The hydros' shocks, by opening. Stages that share their openings may still differ in these. */
    double[][] shocks(int stage, Realiser realiser) {
        double[][] known = shocks.get(stage);
        if (known == null) {
            known = new double[at(stage).count()][];
            Arrays.setAll(known, opening -> realiser.shocks(stage, at(stage).noise(opening)));
            shocks.set(stage, known);
        }
        return known;
    }

    private StageOpenings draw(int stage) {
        SuppliedTree supplied = sources.suppliedTree();
        if (supplied != null) {
            return new StageOpenings(supplied.noise()[stage]);
        }
        GraphPaths paths = sources.paths();
        if (paths != null && paths.graph().namesScenarios()) {
            return ofNodes(paths, stage);
        }
        int leader = leaders[stage];
        int count = stages.get(stage).openings();
        if (leader != stage && count == stages.get(leader).openings()) {
            return asDrawn(leader);
        }
        if (slots == 0) {
            return new StageOpenings(new double[count][0]);
        }
        return switch (stages.get(leader).method()) {
            case SELECTIVE -> selective(leader, count);
            case HISTORICAL_RESIDUALS -> new StageOpenings(historicalResiduals(leader, count));
            default -> new StageOpenings(matches ? matched(leader, count) : sampled(leader, count));
        };
    }

    /** One opening for each node: the noise that gives its values, on the lags of the path to it. */
    private StageOpenings ofNodes(GraphPaths paths, int stage) {
        double[][] noise = new double[stages.get(stage).openings()][slots];
        double[] probabilities = new double[noise.length];
        Arrays.setAll(probabilities, rank -> paths.reach(stage, rank));
        List<TrajectorySet> classes = sources.external();
        for (int rank = 0; rank < noise.length; rank++) {
            int slot = 0;
            for (TrajectorySet set : classes) {
                double[] ofClass = implied.get(set.source(), paths.firstPath(stage, rank), stage);
                System.arraycopy(ofClass, 0, noise[rank], slot, ofClass.length);
                slot += ofClass.length;
            }
        }
        return new StageOpenings(noise, probabilities);
    }

    /** A stage with fewer openings than its leader takes the first few of the leader's, which are matched as a whole. */
    private double[][] matched(int leader, int count) {
        int whole = leader == 0
                ? sources.offset().leaderOpenings(stages.get(0))
                : stages.get(leader).openings();
        double[][] noise = sampled(leader, Math.max(count, whole));
        MomentMatch.apply(noise, Arrays.copyOf(sources.factors().variances(leader), hydros));
        return Arrays.copyOf(noise, count);
    }

    private double[][] sampled(int position, int count) {
        Stage stage = stages.get(position);
        double[][] noise = new double[count][slots];
        Seeds seeds = new Seeds();
        Pcg64 random = new Pcg64();
        long stageSeed = seeds.stage(treeSeed, stage.id());
        if (stage.method() == SamplingMethod.LHS) {
            double[][] whole = roomForNormals(position, noise);
            LatinHypercube.fillStage(random.seed(stageSeed), whole);
            return correlate(
                    position,
                    noise,
                    (normals, opening) -> System.arraycopy(whole[opening], 0, normals, 0, normals.length));
        }
        Design design = designs.of(stage.method());
        return correlate(position, noise, (normals, opening) -> {
            if (design == null) {
                Ziggurat.fill(random.seed(seeds.opening(treeSeed, opening, stage.id())), normals);
            } else {
                design.fill(stageSeed, opening, count, normals);
            }
        });
    }

    /** The openings' own arrays serve, but for a thin factor. */
    private double[][] roomForNormals(int stage, double[][] noise) {
        int dimensions = sources.factors().dimensions(stage);
        if (dimensions == slots) {
            return noise;
        }
        SizeLimits.requireHeap(
                "stage " + stages.get(stage).id(),
                "lhs in the thin factor's dimensions",
                8.0 * noise.length * dimensions);
        return new double[noise.length][dimensions];
    }

    /** Overwrites and returns {@code noise}. {@code independent} fills in each vector's normals, in turn. */
    private double[][] correlate(int stage, double[][] noise, ObjIntConsumer<double[]> independent) {
        Correlator correlator = sources.factors().newCorrelator((long) noise.length * stages.size());
        for (int index = 0; index < noise.length; index++) {
            independent.accept(correlator.normalsFor(sources.factors().profileOf(stage), noise[index]), index);
        }
        correlator.finish();
        return noise;
    }

    /** Not correlated again, since observed inflows already are. The other slots stay at 0, as in Cobre. */
    private double[][] historicalResiduals(int stage, int count) {
        double[][] noise = new double[count][slots];
        ScenarioRotation windows = sources.residualWindows();
        if (windows != null) {
            int[] picks = pickWindows(stages.get(stage).id(), windows.scenarios().length);
            for (int opening = 0; opening < count; opening++) {
                double[] residuals = implied.get(windows.trajectories().source(), windows.pick(picks[opening]), stage);
                System.arraycopy(residuals, 0, noise[opening], 0, hydros);
            }
        }
        return noise;
    }

    /** By opening. Novomodelo takes no window twice, and Cobre may. */
    private int[] pickWindows(int stageId, int windows) {
        Seeds seeds = new Seeds();
        int[] picks = new int[windows];
        if (distinctWindows) {
            new Pcg64().seed(seeds.windows(treeSeed, stageId)).permute(picks);
        } else {
            Arrays.setAll(
                    picks, opening -> (int) Long.remainderUnsigned(seeds.opening(treeSeed, opening, stageId), windows));
        }
        return picks;
    }

    private StageOpenings selective(int stage, int count) {
        double[][] record = sources.historicalNoise().getOrDefault(stage, new double[0][]);
        long distinct = Arrays.stream(record).map(Arrays::toString).distinct().count();
        // The record has no loads, so it cannot show a correlation with them.
        boolean useRecord = distinct >= (long) MIN_YEARS_PER_CLUSTER * count
                && !sources.factors().spans(stage, hydros);
        int size = useRecord ? record.length : Math.max(MIN_SYNTHETIC, SYNTHETIC_PER_CLUSTER * count);
        int stageId = stages.get(stage).id();
        Pcg64 random = new Pcg64().seed(new Seeds().of(Seeds.Purpose.CLUSTER_SAMPLE, treeSeed, 0, stageId));
        double[][] sample =
                correlate(stage, new double[size][slots], (normals, index) -> Ziggurat.fill(random, normals));
        for (int slot = 0; slot < slots; slot++) {
            Clusters.standardise(sample, slot);
        }
        for (int year = 0; useRecord && year < record.length; year++) {
            System.arraycopy(record[year], 0, sample[year], 0, hydros);
        }
        return Clusters.of(sample, count, random.nextLong());
    }
}
