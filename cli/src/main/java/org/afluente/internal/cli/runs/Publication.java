package org.afluente.internal.cli.runs;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.afluente.internal.cli.ProgressLine;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Published;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.runstore.section.Sections;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.study.Study;

/**
 * What {@code run} and {@code publish} say of publishing.
 *
 * @param topics the run's records on each topic, whoever wrote them
 * @param records written by this command
 */
record Publication(
        String run,
        String study,
        String status,
        int slots,
        int stages,
        String bootstrapServers,
        Map<String, Long> topics,
        long records,
        long bytes,
        double seconds,
        @JsonIgnore int lanes) {
    /** Publishes the study, showing the progress. */
    static Publication publish(ClusterClients clients, Study study, PublishOptions options) {
        RunDescription run = study.description();
        try (ProgressLine progress =
                ProgressLine.start("Publishing", Publisher.progressTotal(run) / options.shards())) {
            return of(run, clients.settings(), Publisher.publish(clients, study, options.withProgress(progress::add)));
        }
    }

    private static Publication of(RunDescription run, ClusterSettings settings, Published published) {
        Map<String, Long> topics = new LinkedHashMap<>();
        for (Section<?> section : Sections.of(run.id(), published.manifest()).all()) {
            if (section.records() > 0 && section.kind != SectionKind.VALIDATION) {
                topics.put(settings.name(section.kind.topic), section.records());
            }
        }
        return new Publication(
                run.id(),
                run.study(),
                published.complete() ? "complete" : "incomplete",
                run.slots().size(),
                run.stages().size(),
                settings.bootstrapServers(),
                topics,
                published.records(),
                published.bytes(),
                published.elapsed().toMillis() / 1e3,
                published.manifest().getLanes());
    }

    void print(PrintWriter out, boolean embedded) {
        out.printf(
                Locale.ROOT,
                "Run %s of %s: %s, %s%n",
                run,
                Terminal.printable(study),
                Text.count(slots, "slot"),
                Text.count(stages, "stage"));
        out.println(embedded ? "Topics on the embedded Kafka:" : "Topics at " + bootstrapServers + ":");
        int width = topics.keySet().stream().mapToInt(String::length).max().orElse(1);
        topics.forEach((name, count) -> out.printf(Locale.ROOT, "  %-" + width + "s %,13d%n", name, count));
        if (records == 0) {
            out.println("Published:  nothing new; the records were already there");
        } else {
            out.printf(
                    Locale.ROOT,
                    "Published:  %s, %,.1f MB, in %s%n",
                    Text.count(records, "record"),
                    bytes / 1e6,
                    pace(records, seconds));
        }
    }

    static String pace(long count, double seconds) {
        return String.format(Locale.ROOT, "%.1f s (%,.0f a second)", seconds, count / Math.max(seconds, 1e-3));
    }
}
