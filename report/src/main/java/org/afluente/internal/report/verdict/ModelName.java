package org.afluente.internal.report.verdict;

import java.util.List;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;

/** A model in a few words, the same in a report and a hindcast. */
public final class ModelName {
    private ModelName() {}

    public static String of(Estimation estimation, boolean annual) {
        return (annual ? "PAR(p)-A, " : "PAR(p), ") + estimation.noise().label() + " noise"
                + (estimation.correlation() == CorrelationBasis.FLOWS ? ", correlation of flows" : "")
                + (estimation.factor() == FactorForm.THIN ? ", thin factor" : "");
    }

    /** With the settings that were changed, by which two models of one kind differ. */
    public static String label(String model, List<String> settings) {
        return settings.isEmpty() ? model : model + " (" + String.join(", ", settings) + ")";
    }
}
