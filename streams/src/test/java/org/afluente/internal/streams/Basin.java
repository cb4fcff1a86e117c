package org.afluente.internal.streams;

import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.EstimationSettings;
import org.afluente.avro.LagTransitionInfo;
import org.afluente.avro.ModelKey;
import org.afluente.avro.ModelProvenance;
import org.afluente.avro.ModelValue;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.avro.StageInfo;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.law.CalibratedNoise;
import org.afluente.internal.model.law.Lognormal3pNoise;
import org.afluente.internal.model.law.MultiplicativeNoise;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.law.NormalNoise;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.schemas.mapping.Models;

/** A small run, made up for these tests: its manifest and models as a producer would publish them. */
record Basin(String run, List<LagTransition> transitions, Map<EntityClass, SortedMap<Integer, Dynamics>> classes) {
    static final String RUN = "00c0ffee00c0ffee";

    /**
     * Three monthly stages. Hydro 7 is 10 + 0.5 lag + 2 noise from a lag of 100; hydro 9 is 20 + 4 noise, but exactly 20
     * at the last stage; bus 1 is 500 + 50 noise.
     */
    static Basin simple() {
        Dynamics seven = new Dynamics(thrice(10), new NormalNoise(thrice(2)), thrice(0.5), new double[] {100}, 0, 0);
        Dynamics nine =
                new Dynamics(thrice(20), new NormalNoise(new double[] {4, 4, 0}), new double[0], new double[0], 0, 0);
        Dynamics bus = new Dynamics(thrice(500), new NormalNoise(thrice(50)), new double[0], new double[0], 0, 0);
        return new Basin(
                RUN,
                Collections.nCopies(3, LagTransition.SHIFT),
                Map.of(
                        EntityClass.INFLOW,
                        new TreeMap<>(Map.of(7, seven, 9, nine)),
                        EntityClass.LOAD,
                        new TreeMap<>(Map.of(1, bus))));
    }

    /** Hydro 7 alone, with multiplicative noise of tau 0.5 on 10 + 0.5 lag, from a lag of 100 and with a floor of 0. */
    static Basin multiplicative() {
        return under(new MultiplicativeNoise(thrice(20), thrice(0), thrice(0.5)));
    }

    /** The same with calibrated noise of t = 0.5. */
    static Basin calibrated() {
        return under(new CalibratedNoise(thrice(20), thrice(0), thrice(0.5), thrice(13.0 / 12)));
    }

    /** The same with lognormal_3p noise of sigma 20. */
    static Basin lognormal() {
        return under(new Lognormal3pNoise(thrice(20)));
    }

    private static Basin under(NoiseTerm law) {
        Dynamics seven = new Dynamics(thrice(10), law, thrice(0.5), new double[] {100}, 0, 0);
        return new Basin(
                RUN,
                Collections.nCopies(3, LagTransition.SHIFT),
                Map.of(EntityClass.INFLOW, new TreeMap<>(Map.of(7, seven))));
    }

    /** Hydros 0 to {@code hydros} - 1, of orders 0 to 3, over these stages. */
    static Basin random(long seed, int hydros, List<LagTransition> transitions) {
        Random random = new Random(seed);
        int stages = transitions.size();
        SortedMap<Integer, Dynamics> dynamics = new TreeMap<>();
        for (int hydro = 0; hydro < hydros; hydro++) {
            int lags = 3 - hydro % 4;
            dynamics.put(
                    hydro,
                    new Dynamics(
                            random.doubles(stages, 10, 50).toArray(),
                            new NormalNoise(random.doubles(stages, 1, 9).toArray()),
                            random.doubles((long) stages * lags, -0.3, 0.3).toArray(),
                            random.doubles(lags, 20, 80).toArray(),
                            0,
                            0));
        }
        return new Basin(HexFormat.of().toHexDigits(seed), transitions, Map.of(EntityClass.INFLOW, dynamics));
    }

    private static double[] thrice(double value) {
        return new double[] {value, value, value};
    }

    private NoiseLaw law() {
        return classes.values().stream()
                .flatMap(entities -> entities.values().stream())
                .map(dynamics -> dynamics.noiseTerm().law())
                .max(Comparator.naturalOrder())
                .orElse(NoiseLaw.NORMAL);
    }

    RunValue manifest() {
        PhaseSettings phase = new PhaseSettings(0, 0, "in_sample", "in_sample", "in_sample", 0L, List.of());
        return RunValue.newBuilder()
                .setFormat(law().format())
                .setNoiseLaw(law().format() > 2 ? law().label() : null)
                .setStudy("basin")
                .setStatus(Manifests.COMPLETE)
                .setStartedAtMs(0)
                .setTreeSeed(0)
                .setTraining(phase)
                .setSimulation(phase)
                .setEstimation(new EstimationSettings(3, false, 0, null, false))
                .setStages(transitions.stream().map(Basin::stage).toList())
                .setClasses(classes.entrySet().stream()
                        .map(entry -> {
                            List<Integer> ids = List.copyOf(entry.getValue().keySet());
                            return new ClassLayout(entry.getKey().label(), 0, ids, ids);
                        })
                        .toList())
                .setPastInflowsDigest(0)
                .setProvenance(new ModelProvenance("given", "given", "none", "generated"))
                .setCorrelationProfiles(List.of())
                .setCorrelationSchedule(List.of())
                .setObserved(List.of())
                .setSections(List.of())
                .setLanes(1)
                .build();
    }

    private static StageInfo stage(LagTransition lags) {
        return new StageInfo(
                0,
                "2030-01-01",
                "2030-02-01",
                0,
                1,
                "saa",
                1,
                new LagTransitionInfo(
                        lags.weight(),
                        lags.spillover(),
                        lags.closesPeriod(),
                        lags.coarseWeight(),
                        lags.closesCoarsePeriod(),
                        lags.switchesToCoarse()));
    }

    Map<ModelKey, ModelValue> models() {
        Map<ModelKey, ModelValue> models = new LinkedHashMap<>();
        classes.forEach((entityClass, entities) -> entities.forEach((id, dynamics) -> {
            EntityModel model = new EntityModel(
                    new Entity(entityClass, id, "", 0), 0, dynamics, new double[0][], List.of(), List.of(), List.of());
            models.put(Models.key(run, model), Models.toAvro(model));
        }));
        return models;
    }

    /** The noise of {@code series[hydro][stage]} by stage, from a plain loop over the model. */
    double[][] noise(double[][] series) {
        double[][] noise = new double[transitions.size()][series.length];
        classes.get(EntityClass.INFLOW).forEach((hydro, dynamics) -> {
            double[] state = dynamics.newState();
            for (int stage = 0; stage < noise.length; stage++) {
                noise[stage][hydro] = dynamics.invert(EntityClass.INFLOW, stage, series[hydro][stage], state);
                dynamics.advance(transitions.get(stage), series[hydro][stage], state);
            }
        });
        return noise;
    }
}
