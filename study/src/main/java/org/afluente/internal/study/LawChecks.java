package org.afluente.internal.study;

import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Phase;

/** Whether a case's noise law suits the way in which it takes its scenarios. */
final class LawChecks {
    private LawChecks() {}

    static void check(CaseData data, List<Finding> findings) {
        NoiseLaw law = data.settings().estimation().noise();
        if (!law.invertsEveryValue()) {
            requireNoReplay(data);
            if (data.stages().stream().anyMatch(stage -> stage.method() == SamplingMethod.SELECTIVE)) {
                findings.add(new Finding(
                        "selective-synthetic",
                        "selective openings are clustered from a synthetic sample, since " + law.label()
                                + " noise cannot give every inflow that a history may hold"));
            }
        }
        if (!law.hasRow()) {
            findings.add(new Finding(
                    "law-not-affine",
                    law.label() + " noise is not affine in the lags, so a cut need not bound the cost at other states."
                            + " Where the expected inflow is not positive it can give a negative one,"
                            + " which, as in Novomodelo, truncation leaves to the solver"));
        }
    }

    /** As in Novomodelo, a phase that is off may ask for anything, and so may loads and sources. */
    private static void requireNoReplay(CaseData data) {
        if (data.nodesNameScenarios()) {
            throw refusal(
                    data, data.nameOf(CaseFile.STAGES) + ", policy_graph.nodes", "a scenario_id", "Remove those ids");
        }
        for (Phase phase : Phase.values()) {
            ScenarioSource source = phase.source(data.settings());
            boolean isOn = phase.iterations(data.settings()) > 0;
            if (isOn && source.inflow().replays()) {
                throw refusal(
                        data,
                        data.placeOf(phase.label() + ".scenario_source.inflow.scheme"),
                        "the " + source.inflow().label() + " scheme",
                        "Use in_sample or out_of_sample");
            }
            if (isOn && source.enumerates()) {
                throw refusal(
                        data, data.placeOf(phase.label() + ".selection.method"), "enumerated selection", "Use sampled");
            }
        }
        for (Stage stage : data.stages()) {
            if (stage.method() == SamplingMethod.HISTORICAL_RESIDUALS) {
                throw refusal(
                        data,
                        data.nameOf(CaseFile.STAGES) + ", stage " + stage.id() + ", sampling_method",
                        stage.method().label(),
                        "Use saa");
            }
        }
    }

    private static InputException refusal(CaseData data, String place, String what, String fix) {
        return new InputException(
                place,
                data.settings().estimation().noise().label() + " noise cannot be used with " + what,
                fix + ", or set " + data.reading().lawKey() + " to normal.");
    }
}
