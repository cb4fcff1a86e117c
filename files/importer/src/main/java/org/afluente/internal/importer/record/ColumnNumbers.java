package org.afluente.internal.importer.record;

import static java.lang.StrictMath.pow;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.afluente.internal.importer.meaning.Lists;

/** Tells from a sample of a table's rows whether its columns behave alike, as the flows of several rivers do. */
record ColumnNumbers(ColumnSurvey survey, Map<Integer, Shape> known) {
    /** Comparing each column with each is for tables narrow enough to be one station's. */
    private static final int MOST_COMPARED = 16;

    /** From m3/s to ft3/s, l/s and ML/d, from hm3/d to m3/s, and from ft3/s to acre-feet a day. */
    private static final List<Double> UNIT_RATIOS = List.of(35.3147, 1000.0, 86.4, 11.574, 1.9835);

    /** The spread and the mean step are shares of the mean. The weather is the share of the variance within months. */
    record Shape(double mean, double spread, double step, double weather) {}

    /** How each column differs from the others, for those that do. */
    Map<Integer, String> oddities(List<Integer> columns, Predicate<Integer> titledAsFlow) {
        double spread = typical(columns, Shape::spread);
        double step = typical(columns, Shape::step);
        double weather = typical(columns, Shape::weather);
        Map<Integer, String> odd = new TreeMap<>();
        for (int column : Lists.only(columns, at -> survey.varies(at) && !survey.looksLikeFlag(at))) {
            Shape own = shape(column);
            boolean steady = own.spread < 0.02 || (own.spread < Math.min(0.1, spread / 5) && own.step < own.spread);
            if (steady || (own.spread < 0.35 && own.step < step / 8)) {
                odd.put(column, "varies little, as a level or a storage does");
            } else if (own.weather < 0.03 && weather > 0.2) {
                odd.put(column, "is much the same every year, as evaporation is");
            } else if (own.step > 1 && Lists.any(columns, at -> shape(at).step < 0.25)) {
                odd.put(column, "comes in showers, as rain does");
            }
            for (int other : columns.size() <= MOST_COMPARED ? columns : List.<Integer>of()) {
                double ratio = own.mean / shape(other).mean;
                double relative = own.spread / shape(other).spread;
                // Some records do give one river as a round multiple of another.
                boolean converted = UNIT_RATIOS.stream().anyMatch(unit -> Math.abs(ratio / unit - 1) < 0.005)
                        || (titledAsFlow.test(column) && ratio > 1 && Math.abs(Math.IEEEremainder(ratio, 0.5)) > 0.01);
                if (converted && Math.abs(relative - 1) < 0.01 && correlation(column, other) > 0.9995) {
                    odd.put(column, "is another column in another unit");
                } else if (relative < 0.7 && follows(column, other, ratio > 5 || ratio < 0.2)) {
                    odd.put(column, "follows another column, as a level follows the flow");
                }
            }
        }
        List<Integer> alike = Lists.only(columns, at -> !odd.containsKey(at));
        Optional<Integer> largest = alike.stream().max(Comparator.comparingDouble(at -> shape(at).mean));
        largest.filter(at -> isSum(at, alike)).ifPresent(at -> odd.put(at, "is the sum of the other columns"));
        return odd;
    }

    /** Whether it varies about as these rivers do, and is not their sum, mean or extreme. */
    boolean isRiverLike(int column, List<Integer> rivers) {
        double derived = share(column, rivers, of -> List.of(of.getSum(), of.getAverage(), of.getMin(), of.getMax()));
        Map<Integer, String> odd = oddities(Lists.concat(rivers, List.of(column)), unused -> false);
        return !odd.containsKey(column) && derived < 0.9 && shape(column).spread > typical(rivers, Shape::spread) / 3;
    }

    /** Not as a dam is of the one above it and a creek. */
    private boolean isSum(int at, List<Integer> all) {
        return share(at, all, of -> List.of(of.getSum())) - share(at, all, of -> List.of(of.getMax())) > 0.6;
    }

    /** Of its rows, those where it is within 2% of one of these statistics of the other columns. */
    private double share(int column, List<Integer> all, Function<DoubleSummaryStatistics, List<Double>> statistics) {
        return mean(filled(column), row -> {
            DoubleStream flows = all.stream().mapToDouble(at -> at == column ? Double.NaN : row[at]);
            DoubleSummaryStatistics others = flows.filter(Double::isFinite).summaryStatistics();
            return Lists.any(statistics.apply(others), value -> Math.abs(value / row[column] - 1) <= 0.02) ? 1 : 0;
        });
    }

    /** The upper quartile, so that the flows set it where most columns are something else. */
    private double typical(List<Integer> columns, Function<Shape, Double> trait) {
        DoubleStream values = columns.stream().mapToDouble(at -> trait.apply(shape(at)));
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[3 * sorted.length / 4];
    }

    /** NaN throughout where the values are too few, so that no comparison holds. */
    private Shape shape(int column) {
        return known.computeIfAbsent(column, unused -> {
            List<double[]> own = filled(column);
            double mean = mean(own, row -> row[column]);
            double variance = mean(own, row -> pow(row[column] - mean, 2));
            double step = mean(steps(own, column), Math::abs);
            var average = Collectors.<double[]>averagingDouble(row -> row[column]);
            var months = own.stream().collect(Collectors.groupingBy(row -> row[row.length - 1], average));
            double within = mean(own, row -> pow(row[column] - months.getOrDefault(row[row.length - 1], mean), 2));
            return new Shape(mean, Math.sqrt(variance) / Math.abs(mean), step / Math.abs(mean), within / variance);
        });
    }

    /** Closely, where their sizes lie apart; otherwise step by step, and along a curve. */
    private boolean follows(int one, int other, boolean apart) {
        List<double[]> own = filled(one);
        List<Double> ours = steps(own, one);
        List<Double> theirs = steps(own, other);
        double against = mean(Lists.range(ours.size()), at -> ours.get(at) * theirs.get(at) < 0 ? 1 : 0);
        double correlation = correlation(one, other);
        return apart ? correlation > 0.95 : correlation > 0.9 && correlation < 0.999 && against < 0.01;
    }

    private static List<Double> steps(List<double[]> rows, int column) {
        return Lists.map(Lists.range(rows.size() - 1), at -> rows.get(at + 1)[column] - rows.get(at)[column]);
    }

    double correlation(int one, int other) {
        List<double[]> both = Lists.only(filled(one), row -> row[other] > -99);
        double x = mean(both, row -> row[one]);
        double y = mean(both, row -> row[other]);
        double variances = mean(both, row -> pow(row[one] - x, 2)) * mean(both, row -> pow(row[other] - y, 2));
        return mean(both, row -> (row[one] - x) * (row[other] - y)) / Math.sqrt(variances);
    }

    /** Gap codes are not taken out yet, and the usual ones lie from -99 down. */
    private List<double[]> filled(int column) {
        return Lists.only(survey.numbers, row -> row[column] > -99);
    }

    private static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        double mean = items.stream().mapToDouble(value).sum() / items.size();
        return items.size() < ColumnSurvey.FEWEST_ROWS ? Double.NaN : mean;
    }
}
