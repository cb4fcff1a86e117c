package org.afluente.internal.edition;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.afluente.internal.model.input.AnnualTerm;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.BlockFactors;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Stage;

/**
 * Gives new stages all that a case says of earlier ones.
 *
 * @param templateIds for each new stage's id, that of the stage which it repeats
 */
record LongerCase(SortedMap<Integer, Integer> templateIds) {
    CaseData of(CaseData data, List<Stage> stages) {
        InflowData inflows = data.inflows();
        List<ArTerms> terms = inflows.autoregression();
        Correlation correlation = data.correlation();
        return new CaseData(
                data.reading(),
                data.settings(),
                new CaseData.Calendar(
                        stages,
                        data.calendar().preStudyStages(),
                        data.calendar().seasons()),
                new CaseData.Classes(
                        of(data.hydros()),
                        of(data.classes().loads()),
                        of(data.classes().ncs())),
                new InflowData(
                        terms == null
                                ? null
                                : repeated(
                                        terms,
                                        ArTerms::stageId,
                                        (row, id) -> new ArTerms(
                                                row.hydroId(), id, row.coefficients(), row.residualStdRatio())),
                        repeated(
                                inflows.annual(),
                                AnnualTerm::stageId,
                                (row, id) -> new AnnualTerm(
                                        row.hydroId(), id, row.coefficient(), row.meanM3s(), row.stdM3s())),
                        inflows.history(),
                        inflows.pastInflows(),
                        inflows.recentObservations()),
                correlation == null ? null : of(correlation),
                null);
    }

    private ClassData of(ClassData given) {
        return new ClassData(
                given.entities(),
                repeated(
                        given.stats(),
                        SeasonalStats::stageId,
                        (row, id) -> new SeasonalStats(row.entityId(), id, row.mean(), row.std())),
                repeated(
                        given.blockFactors(),
                        BlockFactors::stageId,
                        (row, id) -> new BlockFactors(row.entityId(), id, row.factors())),
                null);
    }

    private Correlation of(Correlation given) {
        SortedMap<Integer, String> schedule = new TreeMap<>(given.schedule());
        templateIds.forEach((id, template) ->
                schedule.compute(id, (unused, none) -> given.schedule().get(template)));
        return new Correlation(given.profiles(), schedule);
    }

    private <T> List<T> repeated(List<T> rows, Function<T, Integer> stageId, BiFunction<T, Integer, T> copy) {
        Map<Integer, List<T>> byStage = rows.stream().collect(Collectors.groupingBy(stageId));
        List<T> all = new ArrayList<>(rows);
        templateIds.forEach((id, template) ->
                byStage.getOrDefault(template, List.of()).forEach(row -> all.add(copy.apply(row, id))));
        return all;
    }
}
