package org.afluente.internal.cli.runs;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.afluente.internal.cli.Logging;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.files.CaseOptions;
import org.afluente.internal.cli.files.ExportOptions;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.model.validation.ValidationTally;
import org.afluente.internal.model.validation.WarningKind;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.runstore.KafkaRun;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.service.ClusterSession;
import org.afluente.internal.study.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        header = "Publish a case, invert its history, read the run back and sum it up.",
        description =
                "Starts the topology itself, and Kafka too unless a cluster is named or 'serve' holds the data folder. A run that is already there is not published twice, and one that was interrupted resumes.",
        footer = {"%nExample:", "  afluente run examples/basin --out out --format csv"},
        sortOptions = false)
public final class RunCommand extends ClusterSubcommand implements Runnable {
    private record ReadBack(long vectors, double seconds) {}

    private record Validation(
            String status,
            List<ValidationReport.SourceNoise> noise,
            int warnings,
            @JsonIgnore String summary) {}

    private record RunResult(
            String run,
            Publication published,
            ReadBack read,
            Validation validation,
            @Nullable String out,
            String next) {}

    @Mixin
    private CaseOptions caseOptions;

    @Mixin
    private ExportOptions export;

    @Mixin
    private LiveTrajectories live;

    @Override
    public void run() {
        live.check(export);
        Study study = caseOptions.load(terminal);
        export.check(study.description());
        boolean isNew = cluster.nothingIsStored();
        cluster.with((session, clients) -> {
            if (isNew && session.isPrivate()) {
                furnish(session, clients, study.description());
            }
            PublishOptions options = PublishOptions.whole(caseOptions.threads()).withTopology(() -> {
                session.startTopology(Logging::topologyWarning);
                session.requireHealthyTopology();
            });
            Publication publication = Publication.publish(clients, study, options);
            print(readBack(clients, study.description(), publication), session.isPrivate());
            return publication;
        });
    }

    /** The schemas and the topology get ready while a new broker makes the topics' files. */
    private static void furnish(ClusterSession session, ClusterClients clients, RunDescription run) {
        clients.topicAdmin().ensure(Topic.ALL, () -> {
            if (!run.observed().isEmpty()) {
                session.startTopology(Logging::topologyWarning);
            }
            Topic.ALL.forEach(clients.codecs()::register);
        });
    }

    private RunResult readBack(ClusterClients clients, RunDescription run, Publication publication) {
        long start = System.nanoTime();
        AtomicLong vectors = new AtomicLong();
        ValidationReport report;
        try (RunReader reader = RunReader.open(clients, run.id(), Duration.ZERO);
                ProgressLine progress = ProgressLine.start(
                        "Reading", export.requested() ? 0 : Publisher.progressTotal(run) + run.invertedCount())) {
            reader.holdings().requireComplete();
            RunContent content = new KafkaRun(reader, live.read(clients, reader, export, terminal), read -> {
                vectors.addAndGet(read);
                progress.add(read);
            });
            report = export.requested() ? export.write(content).validation() : readAll(content);
        }
        terminal.printWarnings(report.warnings());
        return new RunResult(
                run.id(),
                publication,
                new ReadBack(
                        vectors.get(),
                        Duration.ofNanos(System.nanoTime() - start).toMillis() / 1e3),
                new Validation(
                        report.status(),
                        report.noise(),
                        report.warnings().size(),
                        WarningKind.summarise(report.warnings())),
                export.requested() ? export.out().toString() : null,
                "afluente replay " + run.id() + (run.forwardCount() == 0 ? " --topic openings" : "")
                        + " --stages 0 --limit 3" + cluster.flags());
    }

    private static ValidationReport readAll(RunContent content) {
        ValidationTally tally = new ValidationTally(content.description());
        content.openings(opening -> {});
        content.inverted(tally::addInverted);
        content.forward(tally::addForward);
        content.backward(sample -> {});
        content.nodes(node -> {});
        return tally.report();
    }

    private void print(RunResult summary, boolean embedded) {
        if (terminal.json()) {
            terminal.printJson(summary);
            return;
        }
        PrintWriter out = terminal.out();
        summary.published().print(out, embedded);
        out.println("Read back:  " + Text.count(summary.read().vectors(), "vector") + " in "
                + Publication.pace(summary.read().vectors(), summary.read().seconds()));
        Validation validation = summary.validation();
        out.println("Validation: "
                + (validation.warnings() == 0 ? validation.status() : "passed with " + validation.summary()));
        for (ValidationReport.SourceNoise noise : validation.noise()) {
            out.printf(
                    Locale.ROOT,
                    "            %s %s noise over %s: mean %.3f, deviation %.3f%n",
                    noise.source(),
                    noise.entityClass().label(),
                    Text.count(noise.scenarios(), "scenario"),
                    noise.statistics().mean(),
                    noise.statistics().std());
        }
        if (summary.out() != null) {
            out.println("Tables:     " + summary.out());
        }
        out.println("Try next:   " + summary.next());
    }
}
