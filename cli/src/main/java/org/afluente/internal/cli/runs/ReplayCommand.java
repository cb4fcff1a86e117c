package org.afluente.internal.cli.runs;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.afluente.internal.cli.Flags;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.section.Share;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Manifests;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        header = "Print a run's records as JSON lines, or as an Arrow stream.",
        description = {
            "Each line is {\"topic\": ..., \"key\": ..., \"value\": ...}. The run's own records come in key order, and the command fails before the first that is missing. Then come runs, parts, observations, rejected, and live trajectories' inverted and validation, in the order of arrival; a trajectory's stages are always in order. Without RUN, rejected shows the records of every run, and measurements, editions and outlooks those of every study.",
            "A LIST is numbers and ranges, such as 0,3,5-7,100-."
        },
        footer = {
            "%nExamples:",
            "  afluente replay --phase training --iterations 1-2 --stages 0",
            "  afluente replay --topic inverted,rejected --follow",
            "  afluente replay --rank 3/64 --format arrow | solver"
        },
        sortOptions = false)
public final class ReplayCommand extends ClusterSubcommand implements Runnable {
    private static final Duration FOR_EVER = Duration.ofDays(36_500);

    @Mixin
    private RunArgument run;

    @Option(
            names = "--topic",
            split = ",",
            paramLabel = "NAME",
            defaultValue = "forward",
            description = "Topics to read, without the prefix. Default: forward.")
    private List<String> topicNames;

    @Option(names = "--stages", paramLabel = "LIST", description = "Stage positions, from 0.")
    private @Nullable String stages;

    @Option(names = "--phase", paramLabel = "PHASE", description = "training or simulation.")
    private @Nullable String phase;

    @Option(names = "--iterations", paramLabel = "LIST", description = "Iterations, from 1. Simulation is iteration 0.")
    private @Nullable String iterations;

    @Option(
            names = "--scenarios",
            paramLabel = "LIST",
            description = "Forward passes, from 0, or ids of observed trajectories.")
    private @Nullable String scenarios;

    @Option(
            names = "--rank",
            paramLabel = "R/N",
            description = "The forward passes that worker R of N takes in each iteration, from 0/N.")
    private @Nullable String rank;

    @Option(
            names = "--format",
            paramLabel = "json|arrow",
            description = "Default: json. Arrow takes one topic: forward, openings, nodes or inverted.")
    private String format = "json";

    @Option(
            names = {"-f", "--follow"},
            description =
                    "Wait for the run and its records. A topic that only publishers write ends with the run; the others are followed until Ctrl-C.")
    private boolean follow;

    @Option(names = "--rate", paramLabel = "N", description = "Print at most N records a second.")
    private double rate = Double.POSITIVE_INFINITY;

    @Option(names = "--limit", paramLabel = "N", description = "Stop after N records.")
    private long limit = Long.MAX_VALUE;

    @Override
    public void run() {
        String idStart = run.idStart();
        List<Topic<?, ?>> topics = topicNames.stream()
                .distinct()
                .<Topic<?, ?>>map(ReplayCommand::topic)
                .toList();
        KeyFilter filter = new KeyFilter(
                numbers("--stages", stages),
                phase(),
                numbers("--iterations", iterations),
                numbers("--scenarios", scenarios),
                share());
        filter.requireApplies(topics);
        if (!(rate > 0) || limit < 1) {
            throw new InputException(
                    limit < 1 ? "--limit" : "--rate", "it must be more than 0", "Leave it out for no bound.");
        }
        boolean ofNoRun = idStart.isEmpty()
                && topics.stream().allMatch(topic -> topic.equals(Topic.REJECTED) || Topic.OF_STUDIES.contains(topic));
        if (!ofNoRun && !Collections.disjoint(topics, Topic.OF_STUDIES)) {
            throw new InputException(
                    "--topic",
                    KeyFilter.namesOf(topics.stream().filter(Topic.OF_STUDIES::contains)) + " belongs to no run",
                    "Replay it without RUN, and apart from a run's topics.");
        }
        RecordOutput output = output(topics);
        RecordPrinter printer = new RecordPrinter(output, rate, limit);
        cluster.reading(clients -> {
            TopicReplay replay = new TopicReplay(clients, filter, printer, follow, terminal::warn);
            if (ofNoRun) {
                replay.inArrivalOrder(topics, (topic, key) -> true);
            } else {
                replayRun(clients, idStart, topics, replay, output);
            }
            return replay;
        });
        output.end();
        if (printer.printed() == 0) {
            terminal.err().println("No record of " + KeyFilter.namesOf(topics.stream()) + " matches.");
        }
    }

    private void replayRun(
            ClusterClients clients, String idStart, List<Topic<?, ?>> topics, TopicReplay replay, RecordOutput output) {
        try (RunReader reader = RunReader.open(clients, idStart, follow ? FOR_EVER : Duration.ZERO)) {
            if (!follow && !reader.manifest().getStatus().equals(Manifests.COMPLETE)) {
                terminal.warn("run " + reader.id()
                        + " is incomplete, so only what is published is shown; --follow waits for the rest");
            }
            output.begin(reader.id(), reader.manifest());
            replay.ofRun(reader, topics, idStart.isEmpty());
        }
    }

    private RecordOutput output(List<Topic<?, ?>> topics) {
        if (format.equalsIgnoreCase("json")) {
            return new JsonLines(terminal.out());
        }
        if (!format.equalsIgnoreCase("arrow")) {
            throw new InputException("--format", "replay has no format '" + format + "'", "Use json or arrow.");
        }
        if (terminal.json()) {
            throw new InputException("--format arrow", "--json asks for another format", "Leave one of them out.");
        }
        return new ArrowStream(topics);
    }

    private @Nullable Share share() {
        if (rank == null) {
            return null;
        }
        Flags.Fraction worker = Flags.fraction("--rank", rank, "R/N", "0/4");
        try {
            return new Share(worker.index(), worker.count());
        } catch (IllegalArgumentException e) {
            throw new InputException("--rank", String.valueOf(e.getMessage()), "Four workers take 0/4 to 3/4.");
        }
    }

    private @Nullable Phase phase() {
        return phase == null
                ? null
                : Labelled.parse(Phase.class, phase.toLowerCase(Locale.ROOT))
                        .orElseThrow(() -> new InputException(
                                "--phase", "there is no phase '" + phase + "'", "Use training or simulation."));
    }

    private static @Nullable NumberSet numbers(String flag, @Nullable String list) {
        return list == null ? null : NumberSet.parse(flag, list);
    }

    private static Topic<?, ?> topic(String name) {
        return Topic.known()
                .filter(topic -> topic.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "--topic",
                        "there is no topic '" + name + "'",
                        "Use one of these, without the prefix: " + KeyFilter.namesOf(Topic.known()) + "."));
    }
}
