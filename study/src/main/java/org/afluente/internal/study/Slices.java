package org.afluente.internal.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.run.EntityModel;

/** Leaves out the first stages of what is given by stage position. */
final class Slices {
    private Slices() {}

    /** Rows that name their stage by id stay, since nothing looks up a stage that the case lacks. */
    static CaseData from(int first, CaseData data) {
        CaseData.Calendar calendar = data.calendar();
        SuppliedTree tree = data.suppliedTree();
        return first == 0
                ? data
                : new CaseData(
                        data.reading(),
                        data.settings(),
                        new CaseData.Calendar(from(first, calendar.stages()), List.of(), calendar.seasons()),
                        new CaseData.Classes(
                                from(first, data.hydros()),
                                from(first, data.classes().loads()),
                                from(first, data.classes().ncs())),
                        data.inflows(),
                        data.correlation(),
                        tree == null
                                ? null
                                : new SuppliedTree(Arrays.copyOfRange(tree.noise(), first, tree.noise().length)));
    }

    /** {@code state} is the entity's before {@code stage}, which is at position {@code first}. */
    static EntityModel from(int first, Stage stage, EntityModel model, double[] state) {
        IntPredicate stays = id -> id < 0 || id >= stage.id();
        double[][] factors = model.blockFactors();
        return first == 0
                ? model
                : new EntityModel(
                        model.entity(),
                        model.slot(),
                        model.dynamics().after(first, state),
                        Arrays.copyOfRange(factors, Math.min(first, factors.length), factors.length),
                        model.stats().stream()
                                .filter(row -> stays.test(row.stageId()))
                                .toList(),
                        model.autoregression().stream()
                                .filter(row -> stays.test(row.stageId()))
                                .toList(),
                        model.annual().stream()
                                .filter(row -> stays.test(row.stageId()))
                                .toList());
    }

    static Correlation from(int first, Stage stage, Correlation correlation) {
        return first == 0
                ? correlation
                : new Correlation(correlation.profiles(), correlation.schedule().tailMap(stage.id()));
    }

    static <T> List<T> from(int first, List<T> byPosition) {
        return byPosition.subList(first, byPosition.size());
    }

    private static ClassData from(int first, ClassData given) {
        ExternalValues external = given.external();
        if (external == null) {
            return given;
        }
        double[][][] values = Arrays.stream(external.values())
                .map(scenario -> Arrays.stream(scenario)
                        .map(series -> Arrays.copyOfRange(series, first, series.length))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        return new ClassData(
                given.entities(),
                given.stats(),
                given.blockFactors(),
                new ExternalValues(external.scenarioIds(), external.entityIds(), values));
    }
}
