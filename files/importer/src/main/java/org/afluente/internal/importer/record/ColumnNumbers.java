package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.NumberText;

/** Tells from a sample of a table's rows whether its columns behave alike, as the flows of several rivers do. */
final class ColumnNumbers {
    /** Rows are sampled in runs, so that steps from row to row show. */
    private static final int RUN = 32;

    /** Comparing each column with each is for tables narrow enough to be one station's. */
    private static final int MOST_COMPARED = 16;

    /** From m3/s to ft3/s, l/s and ML/d, from hm3/d to m3/s, and from ft3/s to acre-feet a day. */
    private static final double[] UNIT_RATIOS = {35.3147, 1000, 86.4, 11.574, 1.9835};

    /** The spread and the mean step are shares of the mean. The weather is the share of the variance within months. */
    private record Shape(double mean, double spread, double step, double weather, double zeros) {}

    /** Each ends with its month. */
    private final List<double[]> rows = new ArrayList<>();

    private final Map<Integer, Shape> shapes = new HashMap<>();
    private final NumberText parser = new NumberText();
    private final int width;
    private int stride = 1;

    ColumnNumbers(int width) {
        this.width = width;
    }

    boolean wants(long row) {
        return row / RUN % stride == 0;
    }

    void add(Table row, int month) {
        double[] values = new double[width + 1];
        for (int column = 0; column < width; column++) {
            double value =
                    parser.scan(row.text(column)) == NumberText.Mark.NOT_A_NUMBER ? Double.NaN : parser.value(false);
            // Gap codes are not taken out yet.
            values[column] = value <= -99 ? Double.NaN : value;
        }
        values[width] = month;
        rows.add(values);
        if (rows.size() == 2 * RUN * Math.max(2, Math.min(64, 10_000 / width))) {
            int[] at = {0};
            rows.removeIf(unused -> at[0]++ / RUN % 2 == 1);
            stride *= 2;
        }
    }

    /** How each column differs from the others, for those that do. */
    Map<Integer, String> oddities(List<Integer> columns, Predicate<Integer> titledAsFlow) {
        double spread = typical(columns, Shape::spread);
        double step = typical(columns, Shape::step);
        double weather = typical(columns, Shape::weather);
        Map<Integer, String> odd = new TreeMap<>();
        for (int column : columns) {
            Shape own = shape(column);
            boolean steady = own.spread < Math.min(0.1, spread / 5) && own.step < own.spread;
            if (own.spread > 0 && (steady || own.spread < 0.02 || (own.spread < 0.35 && own.step < step / 8))) {
                odd.put(column, "varies little, as a level or a storage does");
            } else if (own.weather < 0.03 && own.zeros == 0 && weather > 0.2) {
                odd.put(column, "is much the same every year, as evaporation is");
            } else if (own.zeros > 0.25
                    && own.step > 0.7 * own.spread
                    && columns.stream().anyMatch(other -> shape(other).step < 0.3)) {
                odd.put(column, "comes in showers, as rain does");
            }
            for (int other : columns.size() <= MOST_COMPARED ? columns : List.<Integer>of()) {
                double ratio = own.mean / shape(other).mean;
                double relative = own.spread / shape(other).spread;
                double correlation = correlation(column, other);
                // Some records do give one river as a round multiple of another.
                boolean converted = DoubleStream.of(UNIT_RATIOS).anyMatch(unit -> Math.abs(ratio / unit - 1) < 0.005)
                        || (titledAsFlow.test(column) && ratio > 1 && Math.abs(Math.IEEEremainder(ratio, 0.5)) > 0.01);
                if (correlation > 0.9995 && Math.abs(relative - 1) < 0.01 && converted) {
                    odd.put(column, "is another column in another unit");
                } else if (correlation > 0.95 && relative < 0.6 && (ratio > 5 || ratio < 0.2)) {
                    odd.put(column, "follows another column, as a level follows the flow");
                }
            }
        }
        return odd;
    }

    /** Whether it varies about as these rivers do, and is not their sum, mean or extreme. */
    boolean isRiverLike(int column, List<Integer> rivers) {
        List<Integer> all = Stream.concat(rivers.stream(), Stream.of(column)).toList();
        long derived = rows.stream()
                .filter(row -> {
                    DoubleSummaryStatistics of = rivers.stream()
                            .mapToDouble(river -> row[river])
                            .filter(Double::isFinite)
                            .summaryStatistics();
                    return Double.isNaN(row[column])
                            || DoubleStream.of(of.getSum(), of.getAverage(), of.getMin(), of.getMax())
                                    .anyMatch(value -> Math.abs(value - row[column]) <= 0.02 * Math.abs(value));
                })
                .count();
        return shape(column).spread > typical(rivers, Shape::spread) / 3
                && derived < 0.9 * rows.size()
                && !oddities(all, unused -> false).containsKey(column);
    }

    /** The upper quartile, so that the flows set it where most columns are something else. */
    private double typical(List<Integer> columns, ToDoubleFunction<Shape> trait) {
        double[] values = columns.stream()
                .map(this::shape)
                .mapToDouble(trait)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return values.length == 0 ? Double.NaN : values[3 * values.length / 4];
    }

    /** NaN throughout where the values are too few, so that no comparison holds. */
    private Shape shape(int column) {
        return shapes.computeIfAbsent(column, unused -> {
            List<double[]> filled =
                    rows.stream().filter(row -> Double.isFinite(row[column])).toList();
            double mean = mean(filled, row -> row[column]);
            Map<Double, Double> monthly = filled.stream()
                    .collect(Collectors.groupingBy(row -> row[width], Collectors.averagingDouble(row -> row[column])));
            double variance = mean(filled, row -> Math.pow(row[column] - mean, 2));
            double steps = IntStream.range(1, filled.size())
                    .mapToDouble(at -> Math.abs(filled.get(at)[column] - filled.get(at - 1)[column]))
                    .sum();
            return new Shape(
                    mean,
                    Math.sqrt(variance) / Math.abs(mean),
                    steps / filled.size() / Math.abs(mean),
                    mean(filled, row -> Math.pow(row[column] - monthly.getOrDefault(row[width], mean), 2)) / variance,
                    mean(filled, row -> row[column] == 0 ? 1 : 0));
        });
    }

    private double correlation(int one, int other) {
        List<double[]> both = rows.stream()
                .filter(row -> Double.isFinite(row[one] + row[other]))
                .toList();
        double x = mean(both, row -> row[one]);
        double y = mean(both, row -> row[other]);
        return mean(both, row -> (row[one] - x) * (row[other] - y))
                / Math.sqrt(mean(both, row -> Math.pow(row[one] - x, 2))
                        * mean(both, row -> Math.pow(row[other] - y, 2)));
    }

    private static double mean(List<double[]> rows, ToDoubleFunction<double[]> value) {
        return rows.size() < ColumnSurvey.FEWEST_ROWS
                ? Double.NaN
                : rows.stream().mapToDouble(value).sum() / rows.size();
    }
}
