package org.afluente.internal.study.correlation;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.Phase;

/** Checks a given correlation file against the study. */
public final class CorrelationChecks {
    private static final double TOLERANCE = 1e-10;

    private CorrelationChecks() {}

    public static void check(Correlation correlation, CaseData data, List<Finding> findings) {
        String file = data.nameOf(CaseFile.CORRELATION);
        Set<String> names =
                correlation.profiles().stream().map(Correlation.Profile::name).collect(Collectors.toSet());
        for (Stage stage : data.stages()) {
            String scheduled = correlation.schedule().get(stage.id());
            if (scheduled != null && !names.contains(scheduled)) {
                throw new InputException(
                        file,
                        "stage " + stage.id() + " is scheduled on the unknown profile " + scheduled,
                        "Define that profile, or correct the schedule.");
            }
            if (names.size() > 1 && correlation.profileIndex(stage.id()) < 0) {
                throw new InputException(
                        file,
                        "stage " + stage.id() + " is not scheduled and no profile is named default",
                        "Name one profile default, or schedule every stage.");
            }
        }
        for (Correlation.Profile profile : correlation.profiles()) {
            Set<Correlation.Member> seen = new HashSet<>();
            for (Correlation.Group group : profile.groups()) {
                String place = file + ", profile " + profile.name() + ", group " + group.name();
                for (Correlation.Member member : group.members()) {
                    if (!seen.add(member)) {
                        throw new InputException(
                                place,
                                member.entityClass().describe(member.id()) + " appears twice in the profile",
                                "List each entity in one group only.");
                    }
                }
                checkMatrix(place, group, findings);
                checkSchemes(place, group, data.settings(), findings);
            }
        }
    }

    private static void checkMatrix(String place, Correlation.Group group, List<Finding> findings) {
        double[][] matrix = group.rows();
        int size = group.members().size();
        if (matrix.length != size || Arrays.stream(matrix).anyMatch(row -> row.length != size)) {
            throw new InputException(
                    place, "the matrix is not " + size + " by " + size, "Give one row and one column per entity.");
        }
        double asymmetry = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double entry = matrix[i][j];
                boolean valid = i == j ? Math.abs(entry - 1) <= TOLERANCE : Math.abs(entry) <= 1 + TOLERANCE;
                if (!valid) {
                    throw new InputException(
                            place,
                            "row " + (i + 1) + ", column " + (j + 1) + " is " + Text.number(entry),
                            "Give correlations between -1 and 1, with 1 on the diagonal.");
                }
                asymmetry = Math.max(asymmetry, Math.abs(entry - matrix[j][i]));
            }
        }
        if (asymmetry > TOLERANCE) {
            findings.add(new Finding(
                    "asymmetric-correlation",
                    place + " is asymmetric by up to " + Text.number(asymmetry) + "; each pair's mean is used"));
        }
    }

    private static void checkSchemes(String place, Correlation.Group group, Settings settings, List<Finding> findings) {
        for (Phase phase : Phase.values()) {
            long schemes = group.members().stream()
                    .map(member -> phase.source(settings).scheme(member.entityClass()))
                    .distinct()
                    .count();
            if (schemes > 1 && phase.trajectories(settings) > 0) {
                findings.add(new Finding(
                        "mixed-schemes",
                        place + " spans classes on different " + phase.label()
                                + " schemes, whose forward noise is not correlated with each other"));
            }
        }
    }
}
