package org.afluente.internal.cli.runs;

import java.util.List;
import java.util.concurrent.Callable;
import org.afluente.avro.RunValue;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.CaseOptions;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.producer.verify.Verification;
import org.afluente.internal.producer.verify.Verifier;
import org.afluente.internal.runstore.RunCatalog;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "verify",
        header = "Regenerate a case's run and compare it, bit for bit, with what Kafka holds.",
        description =
                "Give the options that the run was published with. Exits with 1 if the run is absent, incomplete or expired, or if a record differs, is there twice or is on the wrong partition.",
        sortOptions = false)
public final class VerifyCommand extends ClusterSubcommand implements Callable<Integer> {
    private record Verified(String run, String status, long records, long faults, List<String> examples) {}

    @Mixin
    private CaseOptions caseOptions;

    @Override
    public Integer call() {
        Study study = caseOptions.load(terminal);
        Verification result = cluster.reading(clients -> verify(clients, study));
        String records = Text.count(result.records(), "record");
        String verdict = result.passed()
                ? " is identical: " + records + " compared bit for bit, each there once"
                : " differs: " + Text.count(result.faults(), "fault") + " in " + records;
        String status = result.passed() ? "identical" : "differs";
        terminal.print(
                new Verified(result.run(), status, result.records(), result.faults(), result.examples()),
                "Run " + result.run() + verdict);
        if (!terminal.json()) {
            result.examples().forEach(example -> terminal.out().println("  " + Terminal.printable(example)));
        }
        return result.passed() ? 0 : 1;
    }

    private Verification verify(ClusterClients clients, Study study) {
        try (ProgressLine progress = ProgressLine.start("Verifying", Publisher.progressTotal(study.description()))) {
            return Verifier.verify(clients, study, caseOptions.threads(), progress::add);
        } catch (UnreadableRunException e) {
            if (e.reason() == UnreadableRunException.Reason.NO_SUCH_RUN) {
                explainNamesake(clients, study.description());
            }
            throw e;
        }
    }

    /** Where the study was published under another id, throws what has changed since. */
    private static void explainNamesake(ClusterClients clients, RunDescription run) {
        try (RunCatalog catalog = new RunCatalog(clients, id -> true)) {
            catalog.refresh();
            for (String id : catalog.runs()) {
                RunValue other = catalog.manifest(id).orElseThrow();
                if (other.getStudy().equals(run.study())) {
                    throw new FailureException("The case gives run " + run.id() + ", which is not published. Run " + id
                            + " of " + run.study() + " was made from " + difference(run, other) + ".");
                }
            }
        }
    }

    private static String difference(RunDescription run, RunValue other) {
        String start = other.getStages().get(0).getStartDate();
        if (!start.equals(run.stages().get(0).start().toString())) {
            return "stages that start on " + start
                    + ". An edition needs the --measured, --through and --horizon that it was made with";
        }
        if (other.getPastInflowsDigest() != run.pastInflowsDigest()) {
            return "other past_inflows";
        }
        return Manifests.options(other).equals(run.options())
                ? "other files or --set values"
                : "another choice of --values, --exhaustive, --complete-tree or --backward-samples";
    }
}
