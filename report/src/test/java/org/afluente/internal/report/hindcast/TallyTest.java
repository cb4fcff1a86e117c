package org.afluente.internal.report.hindcast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.afluente.internal.report.hindcast.HindcastFigures.Scores;
import org.afluente.internal.report.hindcast.HindcastFigures.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scores and the verdict, against derivations by hand. */
class TallyTest {
    private static final double[] ONE_TO_59 =
            IntStream.rangeClosed(1, 59).asDoubleStream().toArray();
    private static final double[] CLIMATOLOGY = {100, 140};

    @Test
    void crpsIsTheFairOne() {
        // (2 + 1 + 1 + 5) / 4 − (1 + 3 + 7 + 2 + 6 + 4) / 12
        assertThat(Tally.crps(new double[] {1, 2, 4, 8}, 3)).isCloseTo(1.0 / 3, within(1e-15));
        // 0.7 / 3 − (0.7 + 0.7) / 6, where any remainder would make a skill of minus billions
        assertThat(Tally.crps(new double[] {0, 0, 0.7}, 0)).isZero();

        double[] members = new Random(1).doubles(59).sorted().toArray();
        for (double value : new double[] {-1, 0.3, members[40], 2}) {
            double byDefinition = 0;
            for (int i = 0; i < 59; i++) {
                byDefinition += Math.abs(members[i] - value) / 59;
                for (int j = i + 1; j < 59; j++) {
                    byDefinition -= Math.abs(members[i] - members[j]) / (59 * 58);
                }
            }
            assertThat(Tally.crps(members, value)).isCloseTo(byDefinition, within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"0,0,0", "2,0,0", "3,0,1", "14,0,1", "15,1,1", "44,1,1", "45,0,1", "56,0,1", "57,0,0", "59,0,0"})
    void coverageFollowsTheNumberOfScenariosBelow(int below, double inHalf, double inNinety) {
        Scores scores = Tally.scores(1, List.of(tally(ONE_TO_59, below + 0.5)));

        assertThat(scores.ranks()[below]).isEqualTo(1);
        assertThat(scores.coverage50()).isEqualTo(inHalf);
        assertThat(scores.coverage90()).isEqualTo(inNinety);
    }

    @Test
    void aTieSharesItsRanks() {
        double[] nineteenZeros = IntStream.rangeClosed(1, 59)
                .mapToDouble(i -> Math.max(0, i - 19))
                .toArray();

        Scores scores = Tally.scores(1, List.of(tally(nineteenZeros, 0)));

        // Of the ranks 0 to 19, 3 to 19 and 15 to 19 are inside.
        assertThat(scores.coverage90()).isCloseTo(17.0 / 20, within(1e-12));
        assertThat(scores.coverage50()).isCloseTo(5.0 / 20, within(1e-12));
    }

    @Test
    void skillAndBiasAreEachHydrosOwnAndThenAveraged() {
        // Outside 1..59 the CRPS is |30 − y| − 10, since two members are 20 apart on average. Climatology's is
        // |120 − y| − 20.
        Tally one = tally(ONE_TO_59, 60, 70);
        Tally negative = tally(ONE_TO_59, -10);

        Scores scores = Tally.scores(1, List.of(one, negative, new Tally()));

        assertThat(scores.skill()).isCloseTo(((1 - 50.0 / 70) + (1 - 30.0 / 110)) / 2, within(1e-12));
        assertThat(scores.bias()).isCloseTo((-70.0 / 130 + 40.0 / 10) / 2, within(1e-12));
        assertThat(scores.values()).isEqualTo(3);
    }

    /** Odd and even years have so many of 100 values inside the band, at the second of two leads. */
    @ParameterizedTest
    @CsvSource({
        "10, 85, 85, HOLD",
        "10, 95, 95, HOLD",
        "10, 84, 84, NARROW",
        "10, 96, 96, WIDE",
        // The standard error is 8 / √9 = 2.7 points, and then 10 / √9 = 3.3; the miss is 6.
        "10, 76, 92, NARROW",
        "10, 74, 94, UNSURE",
        "4, 90, 90, UNSURE",
        "4, 50, 50, UNSURE"
    })
    void theVerdictAllowsFivePointsAndChance(int years, int odd, int even, Status expected) {
        List<List<Tally>> byYear = IntStream.range(0, years)
                .mapToObj(year -> List.of(inside(90), inside(year % 2 == 0 ? even : odd)))
                .toList();

        assertThat(BandVerdict.of("the sum", byYear, List.of()).status()).isEqualTo(expected);
    }

    private static Tally inside(int ofHundred) {
        return tally(
                ONE_TO_59,
                IntStream.range(0, 100)
                        .mapToDouble(i -> i < ofHundred ? 30.5 : 0)
                        .toArray());
    }

    private static Tally tally(double[] scenarios, double... values) {
        Tally tally = new Tally();
        for (double value : values) {
            tally.add(scenarios, CLIMATOLOGY, value);
        }
        return tally;
    }
}
