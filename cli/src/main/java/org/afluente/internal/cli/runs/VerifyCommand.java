package org.afluente.internal.cli.runs;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.afluente.avro.RunValue;
import org.afluente.consumer.AfluenteException;
import org.afluente.internal.cli.Progress;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.CaseOptions;
import org.afluente.internal.cli.server.ClusterOptions;
import org.afluente.internal.consumer.Catalog;
import org.afluente.internal.consumer.Link;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.study.Study;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.producer.Verification;
import org.afluente.internal.producer.Verifier;
import org.afluente.internal.schemas.Manifests;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "verify",
        header = "Regenerate a case's run and compare it, bit for bit, with what Kafka holds.",
        description =
                "Give the options that the run was published with. Exits with 1 if the run is absent, incomplete or expired, or if a record differs, is there twice or is on the wrong partition.",
        sortOptions = false)
final class VerifyCommand implements Callable<Integer> {
    private record Summary(String run, String status, long records, long faults, List<String> examples) {}

    @Mixin
    private CaseOptions caseOptions;

    @Mixin
    private ClusterOptions cluster;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() {
        Study study = caseOptions.load();
        Verification result = Sessions.reading(cluster, link -> verify(link, study));
        PrintWriter out = terminal.out();
        if (terminal.json()) {
            terminal.printJson(new Summary(
                    result.run(),
                    result.passed() ? "identical" : "differs",
                    result.records(),
                    result.faults(),
                    result.examples()));
        } else if (result.passed()) {
            out.println("Run " + result.run() + " is identical: " + Publication.count(result.records(), "record")
                    + " compared bit for bit, each there once");
        } else {
            out.println("Run " + result.run() + " differs: " + Publication.count(result.faults(), "fault") + " in "
                    + Publication.count(result.records(), "record"));
            result.examples().forEach(example -> out.println("  " + Terminal.printable(example)));
        }
        return result.passed() ? 0 : 1;
    }

    private Verification verify(Link link, Study study) {
        try (Progress progress = Progress.start("Verifying", Publisher.progressTotal(study.description()))) {
            return Verifier.verify(link, study, caseOptions.threads(), progress::add);
        } catch (AfluenteException e) {
            if (e.reason() == AfluenteException.Reason.NO_SUCH_RUN) {
                explainNamesake(link, study.description());
            }
            throw e;
        }
    }

    /** Where the study was published under another id, throws what has changed since. */
    private static void explainNamesake(Link link, RunDescription run) {
        try (Catalog catalog = new Catalog(link, id -> true)) {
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
        if (other.getPastInflowsDigest() != run.pastInflowsDigest()) {
            return "other past_inflows";
        }
        return Manifests.options(other).equals(run.options())
                ? "other files or --set values"
                : "another choice of --values, --exhaustive, --complete-tree or --backward-samples";
    }
}
