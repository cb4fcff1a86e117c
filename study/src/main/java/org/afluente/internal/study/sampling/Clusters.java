package org.afluente.internal.study.sampling;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.clustering.CentroidCluster;
import org.hipparchus.clustering.DoublePoint;
import org.hipparchus.clustering.KMeansPlusPlusClusterer;
import org.hipparchus.clustering.distance.EuclideanDistance;
import org.hipparchus.random.Well19937c;

/** Selective sampling: k-means centres as openings, with their clusters' shares as probabilities. */
final class Clusters {
    private static final int MAX_ROUNDS = 25;

    private Clusters() {}

    /** The sample must have at least {@code count} distinct vectors. */
    static StageOpenings of(double[][] sample, int count, long seed) {
        List<List<DoublePoint>> clusters = new KMeansPlusPlusClusterer<DoublePoint>(
                        count, MAX_ROUNDS, new EuclideanDistance(), new Well19937c(seed))
                .cluster(Arrays.stream(sample).map(DoublePoint::new).toList()).stream()
                        .map(CentroidCluster::getPoints)
                        .toList();
        double[][] centres = new double[count][sample[0].length];
        double[] shares = new double[count];
        // The last round can leave a cluster empty, which would give an opening of probability 0.
        for (List<DoublePoint> cluster : clusters) {
            if (cluster.isEmpty()) {
                List<DoublePoint> largest = Collections.max(clusters, Comparator.comparingInt(List::size));
                cluster.add(largest.remove(largest.size() - 1));
            }
        }
        for (int index = 0; index < count; index++) {
            List<DoublePoint> cluster = clusters.get(index);
            shares[index] = (double) cluster.size() / sample.length;
            for (DoublePoint point : cluster) {
                for (int slot = 0; slot < centres[index].length; slot++) {
                    centres[index][slot] += point.getPoint()[slot] / cluster.size();
                }
            }
        }
        // Centres vary less than the sample does, so they are rescaled to its mean and deviation.
        double[] equal = equalWeights(sample.length);
        for (int slot = 0; slot < sample[0].length; slot++) {
            rescale(centres, shares, slot, mean(sample, equal, slot), deviation(sample, equal, slot));
        }
        return new StageOpenings(centres, shares);
    }

    /** Gives one slot of an equally weighted sample exactly mean 0 and variance 1. */
    static void standardise(double[][] sample, int slot) {
        rescale(sample, equalWeights(sample.length), slot, 0, 1);
    }

    private static void rescale(
            double[][] vectors, double[] weights, int slot, double targetMean, double targetDeviation) {
        double mean = mean(vectors, weights, slot);
        double deviation = deviation(vectors, weights, slot);
        double stretch = deviation > 1e-12 ? targetDeviation / deviation : 0;
        for (double[] vector : vectors) {
            vector[slot] = targetMean + (vector[slot] - mean) * stretch;
        }
    }

    private static double mean(double[][] vectors, double[] weights, int slot) {
        double mean = 0;
        for (int index = 0; index < vectors.length; index++) {
            mean += weights[index] * vectors[index][slot];
        }
        return mean;
    }

    private static double deviation(double[][] vectors, double[] weights, int slot) {
        double mean = mean(vectors, weights, slot);
        double variance = 0;
        for (int index = 0; index < vectors.length; index++) {
            variance += weights[index] * (vectors[index][slot] - mean) * (vectors[index][slot] - mean);
        }
        return Math.sqrt(variance);
    }

    private static double[] equalWeights(int count) {
        double[] weights = new double[count];
        Arrays.fill(weights, 1.0 / count);
        return weights;
    }
}
