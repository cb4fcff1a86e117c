package org.afluente.internal.edition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.study.Study;

/** The spread of one stage's inflow, in m³/s, over {@link #PASSES} in-sample passes. */
public record Fan(double mean, double p05, double p25, double p50, double p75, double p95) {
    public static final int PASSES = 200;

    /** The passes are drawn again for each block of hydros, so that no more values than this are held at once. */
    private static final int VALUE_BUDGET = 4_000_000;

    /** By hydro, with their sum last, and by stage position. */
    public static List<List<Fan>> of(Study study) {
        int stages = study.description().stages().size();
        int hydros = study.description().entities(EntityClass.INFLOW).size();
        int block = Math.max(1, VALUE_BUDGET / (PASSES * stages));
        List<List<Fan>> fans = new ArrayList<>();
        while (fans.size() <= hydros) {
            int first = fans.size();
            double[][][] values = new double[Math.min(block, hydros + 1 - first)][stages][PASSES];
            study.sampleInSample(PASSES, vector -> {
                double[] inflows = Objects.requireNonNull(vector.values).inflowsM3s();
                for (int index = 0; index < values.length; index++) {
                    values[index][vector.stage][vector.scenario] =
                            first + index < hydros ? inflows[first + index] : Vectors.sum(inflows);
                }
            });
            Arrays.stream(values)
                    .forEach(series ->
                            fans.add(Arrays.stream(series).map(Fan::ofPasses).toList()));
        }
        return fans;
    }

    private static Fan ofPasses(double[] values) {
        Arrays.sort(values);
        return new Fan(
                Vectors.sum(values) / values.length,
                Vectors.quantile(values, 0.05),
                Vectors.quantile(values, 0.25),
                Vectors.quantile(values, 0.5),
                Vectors.quantile(values, 0.75),
                Vectors.quantile(values, 0.95));
    }
}
