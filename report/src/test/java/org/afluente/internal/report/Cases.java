package org.afluente.internal.report;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.report.figures.Figures;

/** Small studies, and their figures. */
final class Cases {
    private Cases() {}

    static BiFunction<CaseData, RunOptions, Prepared> ownStudy(int threads) {
        return (data, options) -> Fit.prepare(data, options, RunOptions.Names.PLAIN, threads);
    }

    static Figures figures(TestCase study) {
        return figures(study.data());
    }

    static Figures figures(CaseData data) {
        return Analysis.of(data, ownStudy(1), 1, () -> {});
    }

    /** As if a flag had given the study what it has. */
    static CaseData withSetting(TestCase study, String key, String value) {
        study.overrides = Overrides.set(Map.of(key, value));
        return study.data();
    }

    /** Independent AR(1) records with mean 100, deviation 20 and φ = 0.6, from January 1970. */
    static TestCase fitted(int plants, int stages, int years, long seed) {
        TestCase study = new TestCase(plants, stages, 20);
        for (int plant = 0; plant < plants; plant++) {
            study.withHistory(plant, "1970-01", TestCase.record(1_000 * seed + plant, 12 * years, 0.6));
        }
        return study;
    }

    /** The model that those records come from, given rather than fitted. */
    static TestCase trueModel(int plants, int years, long seed) {
        return fitted(plants, 12, years, seed).withStats(100, 20).withTerms(0.8, 0.6);
    }

    static double[] history(TestCase study, int plant) {
        return study.history.get(plant).valuesM3s();
    }

    static double score(Figures figures, String key) {
        return figures.scores().stream()
                .filter(score -> score.key().equals(key))
                .findFirst()
                .orElseThrow()
                .value();
    }

    /** As "plant:check", worst first. */
    static List<String> concerns(Figures figures) {
        return figures.verdict().plants().stream()
                .flatMap(plant -> plant.concerns().stream().map(concern -> plant.id() + ":" + concern.check()))
                .toList();
    }
}
