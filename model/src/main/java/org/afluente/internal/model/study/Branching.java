package org.afluente.internal.model.study;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Limits;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.StudyCalendar;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.sampling.Replay;

/** Settles how many openings each stage has, and refuses trees that are too large. */
final class Branching {
    private static final int MAX_CLUSTERS = 1_000;
    private static final int MAX_DIGITS_SHOWN = 30;

    private Branching() {}

    static List<Stage> settle(
            CaseData data, List<Stage> stages, Observations observations, int slots, List<Finding> findings) {
        SuppliedTree supplied = data.suppliedTree();
        int[] leaders = StudyCalendar.noiseGroups(stages);
        List<Stage> settled = new ArrayList<>();
        List<Integer> capped = new ArrayList<>();
        List<Integer> overruled = new ArrayList<>();
        for (int position = 0; position < stages.size(); position++) {
            Stage stage = stages.get(position);
            SamplingMethod method = stages.get(leaders[position]).method();
            int openings = supplied == null
                    ? Math.min(stage.openings(), cap(observations, position, method))
                    : supplied(data, supplied, position, slots);
            String place = data.nameOf(CaseFile.STAGES) + ", stage " + stage.id();
            Limits.require(
                    place,
                    "openings",
                    openings,
                    method == SamplingMethod.SELECTIVE && supplied == null ? MAX_CLUSTERS : Limits.OPENINGS);
            if (supplied == null && openings < stage.openings()) {
                capped.add(stage.id());
            }
            if (supplied == null && method != stage.method()) {
                overruled.add(stage.id());
            }
            settled.add(stage.withOpenings(openings));
        }
        warn(
                findings,
                "openings-capped",
                capped,
                "have fewer openings than asked, one for each external scenario or historical window");
        warn(
                findings,
                "method-shared",
                overruled,
                "share the noise of their season's first stage, and so its sampling method");
        warn(
                findings,
                "sobol-count",
                settled.stream()
                        .filter(stage -> supplied == null
                                && stage.method() == SamplingMethod.QMC_SOBOL
                                && Integer.bitCount(stage.openings()) != 1)
                        .map(Stage::id)
                        .toList(),
                "use qmc_sobol, which is balanced only when the openings are a power of 2");
        Limits.requireHeap(
                data.nameOf(CaseFile.STAGES),
                "the opening tree",
                (double) settled.stream().mapToLong(Stage::openings).sum() * (8.0 * slots + 32));
        return settled;
    }

    static void requireCompleteTreeFits(List<Stage> stages) {
        BigInteger atStage = BigInteger.ONE;
        BigInteger nodes = BigInteger.ZERO;
        for (Stage stage : stages) {
            atStage = atStage.multiply(BigInteger.valueOf(stage.openings()));
            nodes = nodes.add(atStage);
        }
        if (nodes.compareTo(BigInteger.valueOf(Limits.TREE_NODES)) > 0) {
            String digits = nodes.toString();
            String count = digits.length() <= MAX_DIGITS_SHOWN
                    ? String.format(Locale.ROOT, "%,d", nodes)
                    : "about " + digits.charAt(0) + "." + digits.charAt(1) + "e" + (digits.length() - 1);
            throw new InputException(
                    "--complete-tree",
                    String.format(
                            Locale.ROOT, "the tree has %s nodes, more than the limit of %,d", count, Limits.TREE_NODES),
                    "Use fewer stages or openings, or branch only at the last stages.");
        }
    }

    private static int cap(Observations observations, int stage, SamplingMethod method) {
        int cap = observations.branches().values().stream()
                .mapToInt(byStage -> byStage.get(stage).scenarios().length)
                .min()
                .orElse(Integer.MAX_VALUE);
        Replay windows = observations.residualWindows();
        return windows != null && method == SamplingMethod.HISTORICAL_RESIDUALS
                ? Math.min(cap, windows.scenarios().length)
                : cap;
    }

    private static int supplied(CaseData data, SuppliedTree tree, int position, int slots) {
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

    private static void warn(List<Finding> findings, String code, List<Integer> stageIds, String text) {
        if (!stageIds.isEmpty()) {
            findings.add(new Finding(code, "stages " + Text.list(stageIds) + " " + text));
        }
    }
}
