package org.afluente.internal.fit.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.study.inflow.FitSample;
import org.afluente.internal.study.inflow.MultiplicativeCycle;
import org.afluente.internal.study.inflow.MultiplicativeSeason;
import org.afluente.internal.study.inflow.MultiplicativeSeasons;

/** Fits the multiplicative law to one hydro's series. */
public final class MultiplicativeFit {
    /** How far the floor of a season with negative flows lies under their lowest, in standard deviations. */
    private static final double FLOOR_MARGIN = 0.1;

    private static final double RIDGE = 1e-8;
    private static final double MAX_WEIGHT_SUM = 0.98;
    private static final double MAX_EXPLAINED_SHARE = 0.99;

    private final double[] series;
    private final int seasons;
    private final int order;
    private final int annualLags;
    private final int variables;
    private final Moments moments;
    private final double[] floors;

    /** One date: the flow, and the variables that explain it, which are each lag and then the last year. */
    private record Row(double flow, double[] variables) {}

    private MultiplicativeFit(double[] series, int seasons, int order, boolean annual) {
        this.series = series;
        this.seasons = seasons;
        this.order = order;
        annualLags = annual ? seasons : 0;
        variables = order + (annual ? 1 : 0);
        moments = Moments.withConstantSeasons(series, seasons);
        floors = IntStream.range(0, seasons).mapToDouble(this::floor).toArray();
    }

    /** Stages that stand alone have no lags. */
    public static MultiplicativeSeasons of(FitSample sample, int hydro, Estimation asked) {
        return new MultiplicativeSeasons(IntStream.range(0, sample.cycles().size())
                .mapToObj(cycle -> of(
                        sample.series().get(cycle)[hydro],
                        sample.cycles().get(cycle).size(),
                        sample.byStage() ? 0 : asked.maxOrder(),
                        !sample.byStage() && asked.annual()))
                .toList());
    }

    /** Entry i of the series belongs to season i mod {@code seasons}; NaN marks a gap. */
    static MultiplicativeCycle of(double[] series, int seasons, int order, boolean annual) {
        MultiplicativeFit fit = new MultiplicativeFit(series, seasons, order, annual);
        return new MultiplicativeCycle(
                IntStream.range(0, seasons).mapToObj(fit::season).toList());
    }

    private double floor(int season) {
        if (moments.std()[season] == 0) {
            return moments.mean()[season];
        }
        double lowest = 0;
        for (int date = season; date < series.length; date += seasons) {
            lowest = series[date] < lowest ? series[date] : lowest;
        }
        return lowest < 0 ? lowest - FLOOR_MARGIN * moments.std()[season] : 0;
    }

    private MultiplicativeSeason season(int season) {
        double mean = moments.mean()[season];
        if (moments.std()[season] == 0) {
            return new MultiplicativeSeason(mean, mean, 0, new double[0], 0, 0, 0);
        }
        List<Row> rows = rows(season);
        double[] weights = weights(rows);
        double explained = 0;
        for (Row row : rows) {
            double fitted = Vectors.dot(weights, row.variables());
            explained += fitted * fitted / rows.size();
        }
        double spread = moments.std()[season] / range(season);
        double variance = spread * spread;
        double tau = Math.sqrt(
                StrictMath.log1p(variance) - StrictMath.log1p(Math.min(explained, MAX_EXPLAINED_SHARE * variance)));
        double annualWeight = annualLags > 0 ? weights[order] : 0;
        return new MultiplicativeSeason(
                mean, floors[season], tau, Arrays.copyOf(weights, order), annualWeight, annualLags, rows.size());
    }

    /** The season's dates whose lags are all on record. */
    private List<Row> rows(int season) {
        int lags = Math.max(order, annualLags);
        List<Row> rows = new ArrayList<>();
        for (int date = season; date < series.length; date += seasons) {
            if (date >= lags && Arrays.stream(series, date - lags, date + 1).noneMatch(Double::isNaN)) {
                double[] row = new double[variables];
                for (int lag = 1; lag <= order; lag++) {
                    row[lag - 1] = relative(date - lag, 1);
                }
                if (annualLags > 0) {
                    row[order] = relative(date - annualLags, annualLags);
                }
                rows.add(new Row(relative(date, 1), row));
            }
        }
        return rows;
    }

    /** How far {@code count} flows together lie above their means; −1 where all are at their floors. */
    private double relative(int firstDate, int count) {
        double excess = 0;
        double range = 0;
        for (int date = firstDate; date < firstDate + count; date++) {
            int season = date % seasons;
            if (range(season) > 0) {
                excess += series[date] - moments.mean()[season];
                range += range(season);
            }
        }
        return range > 0 ? excess / range : 0;
    }

    private double range(int season) {
        return moments.mean()[season] - floors[season];
    }

    private double[] weights(List<Row> rows) {
        double[][] products = new double[variables][variables];
        double[] withFlow = new double[variables];
        double squares = 0;
        for (Row row : rows) {
            squares += row.flow() * row.flow();
            for (int i = 0; i < variables; i++) {
                withFlow[i] += row.variables()[i] * row.flow();
                for (int j = 0; j < variables; j++) {
                    products[i][j] += row.variables()[i] * row.variables()[j];
                }
            }
        }
        if (squares == 0) {
            return new double[variables];
        }
        for (int i = 0; i < variables; i++) {
            products[i][i] += RIDGE * squares;
        }
        return CappedLeastSquares.solve(products, withFlow, MAX_WEIGHT_SUM);
    }
}
