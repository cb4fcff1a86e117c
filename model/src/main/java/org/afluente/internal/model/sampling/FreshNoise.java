package org.afluente.internal.model.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.correlation.CorrelationFactors;
import org.afluente.internal.model.correlation.Correlator;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.noise.Design;
import org.afluente.internal.model.noise.Pcg64;
import org.afluente.internal.model.noise.Seeds;
import org.afluente.internal.model.noise.Ziggurat;
import org.afluente.internal.model.run.RunDescription;
import org.jspecify.annotations.Nullable;

/** Out-of-sample noise for a batch of forward passes. One instance a thread. */
final class FreshNoise {
    private final Settings settings;
    private final int[] leaders;
    private final @Nullable Design[] designByStage;

    /** The stage positions that draw, grouped by correlation profile so that each factor is read once a batch. */
    private final int[][] stagesByProfile;

    private final int[] profiles;
    private final Correlator correlator;
    private final double[][][] noise;
    private final double[][] batch;
    private final Seeds seeds = new Seeds();
    private final Pcg64 random = new Pcg64();

    FreshNoise(RunDescription description, CorrelationFactors factors, Designs designs, int passes) {
        settings = description.settings();
        List<Stage> stages = description.stages();
        int slots = description.slots().size();
        leaders = StudyCalendar.noiseGroups(stages);
        designByStage = new Design[stages.size()];
        noise = new double[stages.size()][][];
        SortedMap<Integer, List<Integer>> byProfile = new TreeMap<>();
        for (int stage : Arrays.stream(leaders).distinct().toArray()) {
            designByStage[stage] = designs.of(stages.get(stage).method());
            noise[stage] = new double[passes][slots];
            byProfile
                    .computeIfAbsent(factors.profileOf(stage), profile -> new ArrayList<>())
                    .add(stage);
        }
        profiles = byProfile.keySet().stream().mapToInt(Integer::intValue).toArray();
        stagesByProfile = byProfile.values().stream()
                .map(list -> list.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        correlator = factors.newCorrelator(description.forwardCount());
        batch = new double[stages.size() * passes][];
    }

    /** Draws scenarios [first, first + count) of an iteration that has {@code total}. */
    void draw(long seed, int iteration, int first, int count, int total) {
        for (int group = 0; group < profiles.length; group++) {
            int size = 0;
            for (int stage : stagesByProfile[group]) {
                Design design = designByStage[stage];
                long designSeed = design == null ? 0 : seeds.of(Seeds.Purpose.FORWARD_DESIGN, seed, iteration, stage);
                for (int pass = 0; pass < count; pass++) {
                    double[] vector = noise[stage][pass];
                    if (design == null) {
                        Ziggurat.fill(
                                random.seed(seeds.forward(
                                        seed, iteration, settings.seededScenario(iteration, first + pass), stage)),
                                vector);
                    } else {
                        design.fill(designSeed, first + pass, total, vector);
                    }
                    batch[size++] = vector;
                }
            }
            correlator.apply(profiles[group], batch, size);
        }
    }

    /** Valid until the next draw. */
    double[] get(int pass, int stage) {
        return noise[leaders[stage]][pass];
    }
}
