package org.afluente.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.figures.FiguresJson;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class VerdictTest {
    private static long falseAlarms(int reports, int plants, int years) {
        return IntStream.range(0, reports)
                .mapToObj(seed -> {
                    TestCase study = Cases.trueModel(plants, years, seed);
                    study.treeSeed = seed;
                    return Cases.figures(study);
                })
                .filter(figures -> !figures.verdict().status().equals("good"))
                .count();
    }

    @Test
    void theTrueModelRaisesNoAlarm() {
        assertThat(falseAlarms(10, 4, 30)).isZero();
    }

    @Test
    @Tag("exhaustive")
    void falseAlarmsStayNearOnePercentOfReports() {
        assertThat(falseAlarms(300, 4, 50)).isLessThanOrEqualTo(9);
        assertThat(falseAlarms(300, 4, 10)).isLessThanOrEqualTo(9);
        assertThat(falseAlarms(20, 100, 30)).isLessThanOrEqualTo(2);
    }

    @Test
    void aFittedModelIsGood() {
        assertThat(Cases.figures(Cases.fitted(5, 24, 40, 1)).verdict().status()).isEqualTo("good");
    }

    @Test
    void eachFaultIsFoundAtItsPlantAndTheWorstComesFirst() {
        TestCase study = Cases.trueModel(5, 50, 1);
        double[] drier = Cases.history(study, 1);
        Arrays.setAll(drier, month -> drier[month] - 12);
        double[] calmer = Cases.history(study, 2);
        Arrays.setAll(calmer, month -> 100 + 0.6 * (calmer[month] - 100));
        System.arraycopy(TestCase.record(5, 600, 0.1), 0, Cases.history(study, 3), 0, 600);
        Cases.history(study, 4)[123] *= 100;

        Figures figures = Cases.figures(study);

        assertThat(Cases.concerns(figures)).contains("1:mean", "2:deviation", "3:persistence", "4:outlier");
        assertThat(figures.verdict().plants())
                .extracting(Figures.Suspect::id)
                .startsWith(4)
                .doesNotContain(0);
        assertThat(figures.verdict().headline()).isEqualTo("4 of 5 plants need a look.");
    }

    @Test
    void aTypingSlipIsFoundThoughTheFitAbsorbsIt() {
        TestCase study = Cases.fitted(1, 12, 30, 1);
        Cases.history(study, 0)[123] = 1_000;

        assertThat(Cases.figures(study).verdict().plants().get(0).concerns())
                .anyMatch(concern -> concern.message().contains("1,000 m³/s in 1980-04"));
    }

    @Test
    void aDroughtThatTheModelCannotMakeIsFound() {
        TestCase study = Cases.trueModel(1, 50, 1);
        Arrays.fill(Cases.history(study, 0), 120, 200, 85);

        assertThat(Cases.concerns(Cases.figures(study))).contains("0:drought");
    }

    @Test
    void plantsThatMoveTogetherOnlyOnRecordAreFound() {
        TestCase study = Cases.trueModel(2, 50, 1);
        System.arraycopy(Cases.history(study, 0), 0, Cases.history(study, 1), 0, 600);

        Figures figures = Cases.figures(study);

        assertThat(Cases.concerns(figures)).containsExactly("0:correlation", "1:correlation");
        assertThat(figures.verdict().notes().get(0)).startsWith("Sum of all plants. The model varies too little");
    }

    @Test
    void manyNegativeInflowsNeedALookEvenWithoutARecord() {
        assertThat(Cases.concerns(Cases.figures(new TestCase(1, 12, 50).withStats(10, 20))))
                .containsExactly("0:negative");
    }

    @Test
    void aBiasedTreeIsFound() {
        TestCase study = new TestCase(2, 12, 10).withStats();
        double[][][] noise = new double[12][10][];
        Arrays.stream(noise)
                .forEach(stage ->
                        Arrays.setAll(stage, opening -> new double[] {opening % 2 * 2 - 1, opening % 2 + 0.2}));
        study.tree = new SuppliedTree(noise);

        assertThat(Cases.concerns(Cases.figures(study))).containsExactly("1:tree");
    }

    @Test
    void anExplosiveModelIsReportedInValidJson() {
        Figures figures = Cases.figures(Cases.fitted(1, 12, 60, 1).withStats().withTerms(0.5, 3));

        assertThat(Cases.concerns(figures)).contains("0:stability");
        assertThat(FiguresJson.of(figures)).doesNotContain("NaN", "Infinity");
    }
}
