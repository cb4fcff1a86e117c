package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.List;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.NoiseShift;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.correlation.CorrelationFactors;
import org.afluente.internal.study.correlation.Correlator;
import org.afluente.internal.study.noise.Design;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.afluente.internal.study.noise.Ziggurat;
import org.jspecify.annotations.Nullable;

/** Out-of-sample noise for a batch of forward passes. Not thread-safe. */
final class FreshNoise {
    private final Settings settings;
    private final Offset offset;
    private final int[] leaders;
    private final @Nullable Design[] designByStage;

    /** The stage positions that draw, grouped by correlation profile so that each factor is read once a batch. */
    private final int[][] stagesByProfile;

    private final int[] profiles;
    private final Correlator correlator;
    private final double[][][] noise;
    private final NoiseShift[] shifts;

    /** By stage and pass: the leader's own arrays, but where a forecast moves the stage. */
    private final double[][][] published;

    private final Seeds seeds = new Seeds();
    private final Pcg64 random = new Pcg64();

    FreshNoise(RunDescription description, SamplerInputs sources, DesignCache designs, int passes) {
        CorrelationFactors factors = sources.factors();
        offset = sources.offset();
        settings = description.settings();
        List<Stage> stages = offset.drawing(description.stages());
        int slots = description.slots().size();
        leaders = StudyCalendar.noiseGroups(description.stages());
        designByStage = new Design[stages.size()];
        noise = new double[stages.size()][][];
        int[] drawing = Arrays.stream(leaders).distinct().toArray();
        for (int stage : drawing) {
            designByStage[stage] = designs.of(stages.get(stage).method());
            noise[stage] = new double[passes][slots];
        }
        shifts = description.shifts().toArray(NoiseShift[]::new);
        published = Arrays.stream(leaders).mapToObj(leader -> noise[leader]).toArray(double[][][]::new);
        Arrays.stream(shifts).forEach(shift -> published[shift.stage()] = new double[passes][slots]);
        profiles = Arrays.stream(drawing).map(factors::profileOf).distinct().toArray();
        stagesByProfile = Arrays.stream(profiles)
                .mapToObj(profile -> Arrays.stream(drawing)
                        .filter(stage -> factors.profileOf(stage) == profile)
                        .toArray())
                .toArray(int[][]::new);
        correlator = factors.newCorrelator(description.forwardCount());
    }

    /** Draws scenarios [first, first + count) of an iteration that has {@code total}. */
    void draw(long seed, int iteration, int first, int count, int total) {
        for (int group = 0; group < profiles.length; group++) {
            for (int stage : stagesByProfile[group]) {
                Design design = designByStage[stage];
                int position = offset.ofLeader(stage);
                long designSeed =
                        design == null ? 0 : seeds.of(Seeds.Purpose.FORWARD_DESIGN, seed, iteration, position);
                for (int pass = 0; pass < count; pass++) {
                    double[] normals = correlator.normalsFor(profiles[group], noise[stage][pass]);
                    if (design == null) {
                        int scenario = settings.seededScenario(iteration, first + pass);
                        Ziggurat.fill(random.seed(seeds.forward(seed, iteration, scenario, position)), normals);
                    } else {
                        design.fill(designSeed, first + pass, total, normals);
                    }
                }
            }
        }
        correlator.finish();
        for (NoiseShift shift : shifts) {
            for (int pass = 0; pass < count; pass++) {
                shift.apply(noise[leaders[shift.stage()]][pass], published[shift.stage()][pass]);
            }
        }
    }

    /** Valid until the next draw. */
    double[] get(int pass, int stage) {
        return published[stage][pass];
    }
}
