package org.afluente.internal.study;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.study.sampling.Offset;

/** Settles how many openings each stage has, and refuses trees that are too large. */
record Branching(CaseData data, Offset offset, List<Finding> findings) {
    private static final int MAX_CLUSTERS = 1_000;
    private static final int MAX_DIGITS_SHOWN = 30;

    List<Stage> settle(List<Stage> stages, ReplayPlan replays, int slots) {
        SuppliedTree tree = data.suppliedTree();
        List<Stage> settled = tree == null
                ? drawn(stages, replays)
                : IntStream.range(0, stages.size())
                        .mapToObj(at -> limited(stages.get(at), supplied(tree, at, slots), SizeLimits.OPENINGS))
                        .toList();
        double openings = (double) settled.stream().mapToLong(Stage::openings).sum();
        SizeLimits.requireHeap(data.nameOf(CaseFile.STAGES), "the opening tree", openings * (8.0 * slots + 32));
        return settled;
    }

    private List<Stage> drawn(List<Stage> stages, ReplayPlan replays) {
        int[] leaders = StudyCalendar.noiseGroups(stages);
        List<Stage> drawing = offset.drawing(stages);
        List<Stage> settled = new ArrayList<>();
        for (int position = 0; position < stages.size(); position++) {
            SamplingMethod method = drawing.get(leaders[position]).method();
            int openings = data.nodesNameScenarios()
                    ? replays.externalOpenings(position).orElse(1)
                    : Math.min(
                            asked(stages.get(position), replays.externalOpenings(position)),
                            replays.maxOpenings(position, method));
            int limit = method == SamplingMethod.SELECTIVE ? MAX_CLUSTERS : SizeLimits.OPENINGS;
            settled.add(limited(stages.get(position), openings, limit));
        }
        warn(
                "openings-capped",
                at -> settled.get(at).openings() < stages.get(at).openings(),
                "have fewer openings than asked, one for each external scenario or historical window");
        warn(
                "method-shared",
                at -> drawing.get(leaders[at]).method() != stages.get(at).method(),
                "share the noise of their season's first stage, and so its sampling method");
        warn(
                "sobol-count",
                at -> stages.get(at).method() == SamplingMethod.QMC_SOBOL
                        && Integer.bitCount(settled.get(at).openings()) != 1,
                "use qmc_sobol, which is balanced only when the openings are a power of 2");
        return settled;
    }

    private int asked(Stage stage, OptionalInt external) {
        return stage.openings() != Stage.AS_EXTERNAL
                ? stage.openings()
                : external.orElseThrow(() -> new InputException(
                        data.nameOf(CaseFile.STAGES) + ", stage " + stage.id(),
                        "num_openings is missing",
                        "Give it a value. Only a stage with external scenarios in training needs none."));
    }

    private Stage limited(Stage stage, int openings, int limit) {
        SizeLimits.require(data.nameOf(CaseFile.STAGES) + ", stage " + stage.id(), "openings", openings, limit);
        return stage.withOpenings(openings);
    }

    static void requireCompleteTreeFits(String place, List<Stage> stages) {
        BigInteger atStage = BigInteger.ONE;
        BigInteger nodes = BigInteger.ZERO;
        for (Stage stage : stages) {
            atStage = atStage.multiply(BigInteger.valueOf(stage.openings()));
            nodes = nodes.add(atStage);
        }
        if (nodes.compareTo(BigInteger.valueOf(SizeLimits.TREE_NODES)) > 0) {
            String digits = nodes.toString();
            String count = digits.length() <= MAX_DIGITS_SHOWN
                    ? String.format(Locale.ROOT, "%,d", nodes)
                    : "about " + digits.charAt(0) + "." + digits.charAt(1) + "e" + (digits.length() - 1);
            throw new InputException(
                    place,
                    String.format(
                            Locale.ROOT,
                            "the tree has %s nodes, more than the limit of %,d",
                            count,
                            SizeLimits.TREE_NODES),
                    "Use fewer stages or openings, or branch only at the last stages.");
        }
    }

    private int supplied(SuppliedTree tree, int position, int slots) {
        double[][] openings = tree.noise()[position];
        String place = data.nameOf(CaseFile.NOISE_OPENINGS) + ", stage "
                + data.stages().get(position).id();
        if (openings.length == 0) {
            throw new InputException(place, "there are no openings", "Give every stage at least one opening.");
        }
        for (double[] opening : openings) {
            if (opening.length != slots) {
                throw new InputException(
                        place,
                        "an opening has " + opening.length + " entities and the study has " + slots + " slots",
                        "Give one entity_index for each hydro, then each stochastic bus, then each stochastic source.");
            }
        }
        return openings.length;
    }

    private void warn(String code, IntPredicate atPosition, String text) {
        List<Integer> stageIds = IntStream.range(0, data.stages().size())
                .filter(atPosition)
                .mapToObj(position -> data.stages().get(position).id())
                .toList();
        if (!stageIds.isEmpty()) {
            findings.add(new Finding(code, "stages " + Text.list(stageIds) + " " + text));
        }
    }
}
