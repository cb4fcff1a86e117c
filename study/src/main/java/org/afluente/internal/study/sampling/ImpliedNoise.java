package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.ObservedSource;
import org.afluente.internal.model.run.RunDescription;

/** The inverted noise of a run's observed trajectories. Filled by one thread, before those that read it start. */
public final class ImpliedNoise {
    private final List<ObservedSource> sources;

    /** By source, scenario index, stage position and slot of the class. */
    private final double[][][][] noise;

    public ImpliedNoise(RunDescription description) {
        sources = description.observed();
        int stages = description.stages().size();
        noise = new double[sources.size()][][][];
        Arrays.setAll(noise, source -> new double[sources.get(source).scenarioIds().length][stages][]);
    }

    /** Keeps a copy of the vector's noise, unless its trajectory is not one of the run's own. */
    public void put(InvertedVector vector) {
        int source = indexOf(vector.entityClass(), vector.source());
        int scenario = source < 0 ? -1 : Arrays.binarySearch(sources.get(source).scenarioIds(), vector.scenarioId());
        if (scenario >= 0) {
            noise[source][scenario][vector.stage()] = vector.noise().clone();
        }
    }

    /** Takes over a whole trajectory, by stage position and slot of the class. */
    public void put(ObservedSource source, int scenarioIndex, double[][] trajectory) {
        noise[indexOf(source.entityClass(), source.source())][scenarioIndex] = trajectory;
    }

    public double[] get(ObservedSource source, int scenarioIndex, int stage) {
        double[] vector = noise[indexOf(source.entityClass(), source.source())][scenarioIndex][stage];
        if (vector == null) {
            throw new IllegalStateException(
                    source.source() + " scenario " + source.scenarioIds()[scenarioIndex] + " is not inverted yet");
        }
        return vector;
    }

    private int indexOf(EntityClass entityClass, String source) {
        for (int index = 0; index < sources.size(); index++) {
            if (sources.get(index).is(entityClass, source)) {
                return index;
            }
        }
        return -1;
    }
}
