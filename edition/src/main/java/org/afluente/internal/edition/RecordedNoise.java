package org.afluente.internal.edition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.history.WeightedMeans;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.InflowModel;

/** How far the noise of a case's own history strays. Real rivers stray further than any of the models says. */
final class RecordedNoise {
    /** The share of the history's periods that a limit leaves outside. */
    private static final double RARE = 0.01;

    private final List<NoiseStatistics.Summary> periods = new ArrayList<>();

    /** Of the periods whose seasons have a stage. There are none without a history. */
    RecordedNoise(Horizon horizon, InflowModel model) {
        double[][] noise = model.recordNoise(0);
        if (noise.length == 0) {
            return;
        }
        StudyCalendar calendar = horizon.wholeCalendar();
        SeasonCycle cycle = calendar.cycle(0);
        double[][] flows = horizon.history().by(cycle).values();
        Map<Integer, Integer> stageBySeason = new HashMap<>();
        IntStream.range(0, calendar.stages().size())
                .filter(stage -> calendar.cycle(stage).equals(cycle))
                .forEach(stage -> stageBySeason.putIfAbsent(cycle.index(calendar.period(stage)), stage));
        for (int period = 0; period < noise[0].length; period++) {
            Integer stage = stageBySeason.get(cycle.index(period));
            NoiseStatistics statistics = new NoiseStatistics();
            for (int hydro = 0; stage != null && hydro < noise.length; hydro++) {
                if (PastStage.isInformative(
                        model.entities().get(hydro).dynamics(), stage, flows[hydro][period], noise[hydro][period])) {
                    statistics.add(noise[hydro][period]);
                }
            }
            if (statistics.summary().count() > 0) {
                periods.add(statistics.summary());
            }
        }
    }

    /** A limit on a period's largest |noise|: the model's, or wider where the history often passes that. */
    double largest(double limit) {
        return widened(limit, periods.stream().mapToDouble(period -> Math.max(-period.min(), period.max())));
    }

    /** The same for |mean| over so many periods. */
    double mean(int count, double limit) {
        return widened(limit, means(count, NoiseStatistics.Summary::mean).map(Math::abs));
    }

    /** The same for the deviation about zero. */
    double highSpread(int count, double limit) {
        return widened(limit, spreads(count));
    }

    double lowSpread(int count, double limit) {
        return -widened(-limit, spreads(count).map(spread -> -spread));
    }

    private DoubleStream spreads(int count) {
        return means(count, period -> period.mean() * period.mean() + period.std() * period.std())
                .map(Math::sqrt);
    }

    /** Over each stretch of so many periods, by the number of values. */
    private DoubleStream means(int count, ToDoubleFunction<NoiseStatistics.Summary> figure) {
        return IntStream.rangeClosed(count, periods.size()).mapToDouble(end -> {
            WeightedMeans mean = new WeightedMeans(1);
            periods.subList(end - count, end)
                    .forEach(period -> mean.add(0, figure.applyAsDouble(period), (double) period.count()));
            return mean.mean(0);
        });
    }

    private static double widened(double limit, DoubleStream recorded) {
        double[] sorted = recorded.sorted().toArray();
        return sorted.length == 0 ? limit : Math.max(limit, Vectors.quantile(sorted, 1 - RARE));
    }
}
