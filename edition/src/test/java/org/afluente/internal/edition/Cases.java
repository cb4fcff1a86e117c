package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;

/** Small cases, their measurements and their editions. */
final class Cases {
    static final LocalDate JANUARY = LocalDate.of(2030, 1, 1);

    private Cases() {}

    /** The equations 40 + 0.6 x + 16 η, 100 + 0.5 x + 30 η and 30 + 0.4 x + 10 η, from the lags 90, 210 and 50. */
    static TestCase threeHydros() {
        TestCase basin =
                new TestCase(3, 12, 4).withCorrelation(new double[][] {{1, 0.8, 0.3}, {0.8, 1, 0.5}, {0.3, 0.5, 1}});
        double[][] meanSigmaPsiLag = {{100, 16, 0.6, 90}, {200, 30, 0.5, 210}, {50, 10, 0.4, 50}};
        basin.terms = new ArrayList<>();
        for (int hydro = 0; hydro < 3; hydro++) {
            double[] own = meanSigmaPsiLag[hydro];
            basin.past.put(hydro, new double[] {own[3]});
            for (Stage stage : basin.stages) {
                basin.stats.add(new SeasonalStats(hydro, stage.id(), own[0], own[1]));
                basin.terms.add(new ArTerms(hydro, stage.id(), new double[] {own[2]}, 1));
            }
        }
        return basin;
    }

    /** Three hydros that move together, with the 40 years before January 2030 on record. */
    static TestCase fitted(int stages) {
        TestCase basin = new TestCase(3, stages, 4);
        for (int hydro = 0; hydro < 3; hydro++) {
            basin.withHistory(hydro, "1990-01", record(hydro, 480));
        }
        return basin;
    }

    static double[] record(int hydro, int periods) {
        double[] climate = TestCase.record(9, periods, 0.7);
        double[] own = TestCase.record(hydro, periods, 0.5);
        Arrays.setAll(own, period -> own[period] + climate[period]);
        return own;
    }

    static RollingCase rolling(TestCase basin, HorizonRule rule) {
        return new RollingCase(Fit.prepare(basin.data(), basin.options, RunOptions.Names.PLAIN, 1), rule, 1);
    }

    static RollingCase rolling(TestCase basin) {
        return rolling(basin, HorizonRule.MOVING);
    }

    /** Month 0 is January 2030. The values are by hydro, with NaN for one that is silent. */
    static List<Measurement> month(int month, double... values) {
        return between(JANUARY.plusMonths(month), JANUARY.plusMonths(month + 1L), values);
    }

    static List<Measurement> between(LocalDate start, LocalDate end, double... values) {
        return IntStream.range(0, values.length)
                .filter(hydro -> !Double.isNaN(values[hydro]))
                .mapToObj(hydro -> new Measurement(hydro, start, end, values[hydro], false))
                .toList();
    }

    /** Days of January 2030, from 1, with the last included. */
    static List<Measurement> days(int hydro, int first, int last, double value) {
        return IntStream.rangeClosed(first, last)
                .mapToObj(
                        day -> new Measurement(hydro, JANUARY.plusDays(day - 1L), JANUARY.plusDays(day), value, false))
                .toList();
    }

    @SafeVarargs
    static List<Measurement.Row> rows(List<Measurement>... files) {
        List<Measurement.Row> rows = new ArrayList<>();
        for (List<Measurement> file : files) {
            file.forEach(measurement -> rows.add(new Measurement.Row("row " + (rows.size() + 1), measurement)));
        }
        return rows;
    }

    static FileEdition edition(RollingCase rolling, String through, List<Measurement.Row> rows) {
        return FileEdition.of(
                rolling, rows, Forecast.NONE, through == null ? null : LocalDate.parse(through), false, 1);
    }

    static double[] lags(Edition edition, int hydro) {
        return edition.run().entities().get(hydro).dynamics().initialLags();
    }

    static List<String> codes(Edition edition) {
        return edition.warnings().stream().map(Finding::code).toList();
    }
}
