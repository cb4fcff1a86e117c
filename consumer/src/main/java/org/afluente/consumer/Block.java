package org.afluente.consumer;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.afluente.avro.ForwardValue;
import org.afluente.internal.schemas.avro.Doubles;

/**
 * Some forward passes of one iteration, at some stages. Arrays are indexed first as {@link #scenarios()} and then as
 * {@link #stages()}. Physical values are empty unless the run was published with {@code --values}.
 */
public final class Block {
    private final int iteration;
    private final int[] scenarios;
    private final int[] stages;
    private final double share;
    private final ForwardValue[][] vectors;
    private final double[][][] noise;

    /** {@code share} is the weight of a pass that has no record to say it. */
    Block(int iteration, double share, int[] scenarios, int[] stages, ForwardValue[][] vectors, double[][][] noise) {
        this.iteration = iteration;
        this.share = share;
        this.scenarios = scenarios;
        this.stages = stages;
        this.vectors = vectors;
        this.noise = noise;
    }

    /** From 1 in training; 0 in simulation. */
    public int iteration() {
        return iteration;
    }

    /** Each pass's index in its iteration. */
    public int[] scenarios() {
        return scenarios;
    }

    /** Stage positions. */
    public int[] stages() {
        return stages;
    }

    /** Scenario × stage × slot. */
    public double[][][] noise() {
        return noise;
    }

    /** Each pass's weight in its iteration: its path's probability where paths are enumerated, and else an equal share. */
    public double[] probabilities() {
        return Arrays.stream(vectors)
                .mapToDouble(
                        pass -> pass.length == 0 ? share : Objects.requireNonNullElse(pass[0].getProbability(), share))
                .toArray();
    }

    /** Scenario × stage: the node of the policy graph. Each row is empty where the run has no graph. */
    public long[][] nodes() {
        return Arrays.stream(vectors)
                .map(pass -> Arrays.stream(pass)
                        .map(ForwardValue::getNode)
                        .filter(Objects::nonNull)
                        .mapToLong(Long::longValue)
                        .toArray())
                .toArray(long[][]::new);
    }

    /** Scenario × stage: the opening that in-sample classes took, or -1. */
    public int[][] opening() {
        return ids(ForwardValue::getOpening);
    }

    /**
     * Scenario × stage: the first year of the historical window, or the id of the external scenario, that the class
     * replays; or -1.
     *
     * @param entityClass {@code inflow}, {@code load} or {@code ncs}
     */
    public int[][] replayed(String entityClass) {
        return switch (entityClass) {
            case "inflow" -> ids(ForwardValue::getInflowScenarioId);
            case "load" -> ids(ForwardValue::getLoadScenarioId);
            case "ncs" -> ids(ForwardValue::getNcsScenarioId);
            default -> throw new IllegalArgumentException("the classes are inflow, load and ncs, not " + entityClass);
        };
    }

    /** Scenario × stage × {@link Realisation#inflowsM3s()}. */
    public double[][][] inflowsM3s() {
        return arrays(ForwardValue::getInflowsM3s);
    }

    /** Scenario × stage × {@link Realisation#loadsMw()}. */
    public double[][][] loadsMw() {
        return arrays(ForwardValue::getLoadsMw);
    }

    /** Scenario × stage × {@link Realisation#ncsMw()}. */
    public double[][][] ncsMw() {
        return arrays(ForwardValue::getNcsMw);
    }

    private int[][] ids(ToIntFunction<ForwardValue> field) {
        return Arrays.stream(vectors)
                .map(pass -> Arrays.stream(pass).mapToInt(field).toArray())
                .toArray(int[][]::new);
    }

    private double[][][] arrays(Function<ForwardValue, List<Double>> field) {
        double[][][] arrays = new double[scenarios.length][stages.length][];
        for (int row = 0; row < scenarios.length; row++) {
            for (int column = 0; column < stages.length; column++) {
                arrays[row][column] = Doubles.array(field.apply(vectors[row][column]));
            }
        }
        return arrays;
    }
}
