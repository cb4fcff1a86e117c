package org.afluente.internal.report.hindcast;

import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.report.comparison.Timeline;

/** Small cases whose records start in 1950, and their hindcasts. */
final class Records {
    private Records() {}

    static TestCase monthly(int order, double[]... records) {
        TestCase study = new TestCase(records.length, 12, 2);
        study.estimation = Estimation.classical(order, false, 0);
        for (int hydro = 0; hydro < records.length; hydro++) {
            study.withHistory(hydro, "1950-01", records[hydro]);
        }
        return study;
    }

    /** AR(1), with mean 100, deviation 20 and φ = 0.8. */
    static double[] years(int count, long seed) {
        return TestCase.record(seed, 12 * count, 0.8);
    }

    static int at(int year, int month) {
        return 12 * (year - 1950) + month - 1;
    }

    static HindcastFigures hindcast(TestCase study, Integer from) {
        return new Hindcast(study.data(), from, "--from").run(1, () -> {});
    }

    static Fold fold(TestCase study, int year) {
        int[] hydros = IntStream.range(0, study.hydros.size()).toArray();
        return Fold.before(year, study.data(), timeline(study), hydros, 1);
    }

    static Timeline timeline(TestCase study) {
        return new Timeline(new StudyCalendar(study.data()), new History(study.data()), study.hydros.size());
    }
}
