package org.afluente.internal.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialTest {
    private static Rounds upTo(int count) {
        return new Rounds(
                IntStream.range(0, count).mapToDouble(index -> count - index).toArray());
    }

    /** The ranks are those of the sign test's tables. */
    @ParameterizedTest
    @CsvSource({"5, 3, -Infinity, Infinity", "6, 3.5, 1, 6", "15, 8, 4, 12", "100, 50.5, 40, 61"})
    void aMediansIntervalRunsBetweenTwoRanks(int rounds, double median, double low, double high) {
        assertThat(upTo(rounds).median()).isEqualTo(new Estimate(median, low, high, rounds));
    }

    @ParameterizedTest
    @CsvSource({"3.9, MET, MISSED", "5, UNDECIDED, UNDECIDED", "12.1, MISSED, MET"})
    void aTargetIsMetOnlyByTheWholeInterval(double bound, Target.Verdict atLeast, Target.Verdict atMost) {
        assertThat(Target.atLeast(bound).judge(upTo(15).median())).isEqualTo(atLeast);
        assertThat(Target.atMost(bound).judge(upTo(15).median())).isEqualTo(atMost);
    }

    @Test
    void aRatioIsTheMedianOfThoseWithinRounds() throws IOException {
        Row row = Row.ratio(
                "work",
                new Rounds(new double[] {2, 20, 3, 2, 20, 3}),
                new Rounds(new double[] {1, 10, 30, 1, 10, 30}),
                "s",
                Target.atLeast(1));

        assertThat(row.json()).isEqualTo("""
                {"work":"work","unit":"s","ours":3.0,"beside":10.0,"value":2.0,"low":0.1,"high":2.0,"rounds":6,"at_least":1.0,"verdict":"undecided"}""");
    }

    @Test
    void workloadsAreWarmedAlikeAndTakeEachPlaceInTurn() throws Exception {
        StringBuilder order = new StringBuilder();
        Trial trial = new Trial(1, Duration.ZERO);
        for (String name : List.of("a", "b", "c")) {
            trial.figure(name, trial.add(() -> (double) order.append(name).length()), "", Target.NONE);
        }

        List<Row> rows = trial.run();

        assertThat(order).hasToString("abc" + "abc" + "bca" + "cab" + "cba" + "acb" + "bac");
        assertThat(rows.get(0).estimate()).isEqualTo(new Estimate(13, 4, 20, 6));
    }

    @Test
    void roundsAreAddedUntilTheIntervalIsWithinATenth() throws Exception {
        Random random = new Random(1);
        Trial trial = new Trial(0, Duration.ofDays(1));

        Estimate noisy = trial.figure("noisy", trial.add(() -> 0.5 + random.nextDouble()), "", Target.NONE)
                .run()
                .get(0)
                .estimate();

        assertThat(noisy.rounds()).isGreaterThan(30);
        assertThat(noisy.low()).isGreaterThanOrEqualTo(0.9 * noisy.value());
        assertThat(noisy.high()).isLessThanOrEqualTo(1.1 * noisy.value());
    }
}
