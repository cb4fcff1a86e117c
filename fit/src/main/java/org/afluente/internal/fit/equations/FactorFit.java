package org.afluente.internal.fit.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.study.inflow.FactorSeason;
import org.afluente.internal.study.inflow.FactorSeason.Span;

/** What the fits of the laws with a floor share: the floors, the weights of spans of lags, and what those leave. */
final class FactorFit {
    static final double MAX_WEIGHT_SUM = 0.98;

    /** How far the floor of a season with negative flows lies under their lowest, in standard deviations. */
    private static final double FLOOR_MARGIN = 0.1;

    private static final double RIDGE = 1e-8;
    private static final double MAX_EXPLAINED_SHARE = 0.99;

    private final double[] series;
    private final int seasons;
    private final List<Span> spans;
    private final double leastShare;
    private final Moments moments;
    private final double[] floors;
    private final List<List<Row>> rows;

    /** One date: the flow, and the flow of each span before it. */
    private record Row(double flow, double[] variables) {}

    /**
     * Entry i of the series belongs to season i mod {@code seasons}; NaN marks a gap.
     *
     * @param leastShare of each span's lags, that a date must have on record to be fitted to
     */
    FactorFit(double[] series, int seasons, List<Span> spans, double leastShare) {
        this.series = series;
        this.seasons = seasons;
        this.spans = spans;
        this.leastShare = leastShare;
        moments = Moments.withConstantSeasons(series, seasons);
        floors = IntStream.range(0, seasons).mapToDouble(this::floor).toArray();
        rows = IntStream.range(0, seasons).mapToObj(this::rows).toList();
    }

    Moments moments() {
        return moments;
    }

    int rowCount(int season) {
        return rows.get(season).size();
    }

    FactorSeason season(int season, double[] weights, double shape, double divisor) {
        double mean = moments.mean()[season];
        return moves(season)
                ? new FactorSeason(mean, floors[season], shape, divisor, spans, weights, rowCount(season))
                : FactorSeason.constant(mean);
    }

    /** By span: the capped least squares. */
    double[] weights(int season) {
        int variables = spans.size();
        double[][] products = new double[variables][variables];
        double[] withFlow = new double[variables];
        double squares = 0;
        for (Row row : rows.get(season)) {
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

    /** The ln E[ε²] with which these weights keep the season's variance. */
    double logMeanSquare(int season, double[] weights) {
        if (!moves(season)) {
            return 0;
        }
        double explained = 0;
        for (Row row : rows.get(season)) {
            double fitted = Vectors.dot(weights, row.variables());
            explained += fitted * fitted / rowCount(season);
        }
        double spread = moments.std()[season] / range(season);
        double variance = spread * spread;
        return StrictMath.log1p(variance) - StrictMath.log1p(Math.min(explained, MAX_EXPLAINED_SHARE * variance));
    }

    private boolean moves(int season) {
        return moments.std()[season] != 0;
    }

    private double floor(int season) {
        if (!moves(season)) {
            return moments.mean()[season];
        }
        double lowest = 0;
        for (int date = season; date < series.length; date += seasons) {
            lowest = series[date] < lowest ? series[date] : lowest;
        }
        return lowest < 0 ? lowest - FLOOR_MARGIN * moments.std()[season] : 0;
    }

    private List<Row> rows(int season) {
        int lags = spans.stream().mapToInt(Span::last).max().orElse(0);
        List<Row> found = new ArrayList<>();
        for (int date = season; date < series.length; date += seasons) {
            if (date >= lags && !Double.isNaN(series[date])) {
                double[] row = new double[spans.size()];
                for (int span = 0; span < row.length; span++) {
                    row[span] = relative(
                            date - spans.get(span).last(),
                            date - spans.get(span).first());
                }
                if (!Double.isNaN(Vectors.sum(row))) {
                    found.add(new Row(relative(date, date), row));
                }
            }
        }
        return found;
    }

    /** How far those of these flows that are on record lie above their means: −1 at their floors, NaN if too few. */
    private double relative(int firstDate, int lastDate) {
        double excess = 0;
        double range = 0;
        int known = 0;
        for (int date = firstDate; date <= lastDate; date++) {
            int season = date % seasons;
            if (!Double.isNaN(series[date])) {
                known++;
                if (range(season) > 0) {
                    excess += series[date] - moments.mean()[season];
                    range += range(season);
                }
            }
        }
        if (known < leastShare * (lastDate - firstDate + 1)) {
            return Double.NaN;
        }
        return range > 0 ? excess / range : 0;
    }

    private double range(int season) {
        return moments.mean()[season] - floors[season];
    }
}
