package org.afluente.internal.cli.files;

import java.util.List;
import java.util.Map;
import org.afluente.internal.cli.Subcommand;
import org.afluente.internal.export.RunJson;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.study.OfflineRun;
import org.afluente.internal.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "check",
        description = {
            "Validate a case, without Kafka.",
            "Reads every input, fits the model, inverts historical and external scenarios, and prints the validation. Exits with 0 on a usable case, warnings or not, and with 2 on a bad one."
        },
        footer = {"", "Example:", "  afluente check examples/basin --set estimation.max_order=1"})
public final class CheckCommand extends Subcommand implements Runnable {
    @Mixin
    private CaseOptions caseOptions;

    @Override
    public void run() {
        Study study = caseOptions.load(terminal);
        RunDescription run = study.description();
        ValidationReport report = ValidationTally.of(new OfflineRun(study, caseOptions.threads()));
        terminal.printWarnings(report.warnings());
        // No warning, since those are stored with a run, and a released run keeps its records.
        boolean suggestsThin = run.correlation()
                        .groups()
                        .anyMatch(group -> !group.isThin()
                                && FactorForm.thinSuits(group.members().size()))
                && run.provenance().correlation() != Provenance.Origin.GIVEN;
        String thin = FactorForm.KEY + "=thin";
        if (terminal.json()) {
            Map<String, Object> result = StudySummary.json(run);
            result.put("validation", RunJson.validation(run, report));
            result.put("suggested_settings", suggestsThin ? List.of(thin) : List.of());
            terminal.printJson(result);
        } else {
            StudySummary.print(terminal.out(), run, report);
            if (suggestsThin) {
                StudySummary.line(
                        terminal.out(),
                        "Speed",
                        "with so many hydros, --set " + thin
                                + " fits far faster; it draws other numbers, and gaps weaken its correlations");
            }
        }
    }
}
