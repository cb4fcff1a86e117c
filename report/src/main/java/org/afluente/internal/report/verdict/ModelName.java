package org.afluente.internal.report.verdict;

import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;

/** A model in a few words, the same in a report and a hindcast. */
public final class ModelName {
    private ModelName() {}

    public static String of(Estimation estimation, boolean annual) {
        return (annual ? "PAR(p)-A, " : "PAR(p), ") + estimation.noise().label() + " noise"
                + (estimation.correlation() == CorrelationBasis.FLOWS ? ", correlation of flows" : "");
    }
}
