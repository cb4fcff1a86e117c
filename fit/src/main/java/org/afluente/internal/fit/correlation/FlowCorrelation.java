package org.afluente.internal.fit.correlation;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.afluente.internal.model.history.Moments;
import org.afluente.internal.model.input.FactorForm;

/**
 * The correlation of flows: half that of a season's flows, and half that of the years' mean flows. Residuals of one
 * month miss what plants share across months and years.
 */
public final class FlowCorrelation {
    /** Any two years correlate perfectly. A pair with fewer than this keeps its seasonal correlation alone. */
    private static final int MIN_SHARED_YEARS = 3;

    private static final double MAX_MISSING_SHARE = 0.25;

    private FlowCorrelation() {}

    /** The flows are by hydro and date, in whole years of {@code seasons} dates; NaN marks a gap. */
    public static SeasonalCorrelation of(double[][] flows, int seasons, FactorForm form) {
        double[][] standardised = new double[flows.length][];
        double[][] annual = new double[flows.length][];
        for (int hydro = 0; hydro < flows.length; hydro++) {
            Moments moments = Moments.withConstantSeasons(flows[hydro], seasons);
            standardised[hydro] = standardised(flows[hydro], moments);
            annual[hydro] = annualExcess(standardised[hydro], moments);
        }
        SeasonalCorrelation correlation = SeasonalCorrelation.of(standardised, seasons, form);
        Consumer<double[][]> addYears = form == FactorForm.THIN ? stacking(annual) : blending(annual);
        addYears.accept(correlation.pooled());
        correlation.bySeasonIndex().values().forEach(addYears);
        return correlation;
    }

    /** Each year's total above the seasonal means, or NaN where too much of it is missing. */
    public static double[] excessByYear(double[] flows, Moments moments) {
        return annualExcess(standardised(flows, moments), moments);
    }

    private static double[] standardised(double[] flows, Moments moments) {
        double[] values = new double[flows.length];
        Arrays.setAll(values, date -> {
            int season = date % moments.count().length;
            double std = moments.std()[season];
            return std == 0 ? 0 * flows[date] : (flows[date] - moments.mean()[season]) / std;
        });
        return values;
    }

    /**
     * Each year's total above the seasonal means, which correlates as its mean flow does. A short gap counts at the
     * seasonal mean. A year with long gaps, or that the record starts or ends in, is NaN.
     */
    private static double[] annualExcess(double[] standardised, Moments moments) {
        int seasons = moments.count().length;
        long recorded =
                Arrays.stream(moments.count()).filter(count -> count > 0).count();
        int first = standardised.length;
        int last = -1;
        for (int date = 0; date < standardised.length; date++) {
            if (!Double.isNaN(standardised[date])) {
                first = Math.min(first, date);
                last = date;
            }
        }
        double[] excess = new double[standardised.length / seasons];
        for (int year = 0; year < excess.length; year++) {
            int missing = 0;
            for (int season = 0; season < seasons; season++) {
                int date = year * seasons + season;
                if (!Double.isNaN(standardised[date])) {
                    excess[year] += standardised[date] * moments.std()[season];
                } else if (moments.count()[season] > 0) {
                    missing += date < first || date > last ? seasons : 1;
                }
            }
            if (missing > MAX_MISSING_SHARE * (double) recorded) {
                excess[year] = Double.NaN;
            }
        }
        return excess;
    }

    /** Overwrites a matrix with the mean of it and the years' own. */
    private static Consumer<double[][]> blending(double[][] annual) {
        PairSums years = PairSums.of(annual, 0, 1);
        double[][] ofYears = years.correlation();
        return seasonal -> {
            for (int i = 0; i < seasonal.length; i++) {
                for (int j = 0; j < seasonal.length; j++) {
                    if (years.sharedDates(i, j) >= MIN_SHARED_YEARS) {
                        seasonal[i][j] = (seasonal[i][j] + ofYears[i][j]) / 2;
                    }
                }
            }
        };
    }

    /** Lengthens each row of a thin factor by the years' own. With both at √½, their dot products are averaged. */
    private static Consumer<double[][]> stacking(double[][] annual) {
        ThinFactor years = ThinFactor.of(annual, 0, 1);
        return seasonal -> Arrays.setAll(seasonal, hydro -> {
            double share = years.counts()[hydro] >= MIN_SHARED_YEARS ? 0.5 : 0;
            return DoubleStream.concat(weighted(seasonal[hydro], 1 - share), weighted(years.rows()[hydro], share))
                    .toArray();
        });
    }

    private static DoubleStream weighted(double[] row, double varianceShare) {
        return Arrays.stream(row).map(value -> Math.sqrt(varianceShare) * value);
    }
}
