package org.afluente.internal.cli.runs;

import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.LogTail;
import org.afluente.internal.runstore.PassReader;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads a run's records into a printer. */
final class TopicReplay {
    /** The topics that only a run's publishers write. They end, and can be read in key order. */
    static final List<Topic<?, ?>> ORDERED =
            EnumSet.complementOf(EnumSet.of(SectionKind.VALIDATION, SectionKind.OBSERVATIONS, SectionKind.INVERTED))
                    .stream()
                    .<Topic<?, ?>>map(kind -> kind.topic)
                    .toList();

    private record Decoded(SpecificRecord key, SpecificRecord value) {
        Decoded(FetchedRecord<? extends SpecificRecord, ? extends SpecificRecord> record) {
            this(record.key(), record.value());
        }
    }

    private final KeyFilter filter;
    private final RecordPrinter printer;
    private final boolean follow;
    private long undecodable;

    TopicReplay(KeyFilter filter, RecordPrinter printer, boolean follow) {
        this.filter = filter;
        this.printer = printer;
        this.follow = follow;
    }

    /** Skips what has expired and, unless it follows the run, what is not published yet. */
    void inKeyOrder(ClusterClients clients, RunReader reader, Topic<?, ?> topic) {
        ForwardSection forward = reader.sections().forward();
        int stageCount = reader.manifest().getStages().size();
        int[] stages =
                IntStream.range(0, stageCount).filter(filter.stagePredicate()).toArray();
        try (PassReader passes = new PassReader(clients, reader)) {
            for (Part part : reader.sections().on(topic).parts()) {
                if (!printer.isDone() && (follow || reader.isCommitted(part))) {
                    print(
                            topic,
                            topic.equals(Topic.FORWARD)
                                    ? passes.surviving(filter.passes(forward, part, stageCount), stages, Decoded::new)
                                    : reader.surviving(topic, part, filter.stagePredicate()).stream()
                                            .filter(record -> filter.accepts(record.key()))
                                            .map(Decoded::new)
                                            .toList());
                }
            }
        }
    }

    /** For the topics that other programs and the topology add to. */
    void inArrivalOrder(ClusterClients clients, List<Topic<?, ?>> topics, BiPredicate<Topic<?, ?>, String> ofRun) {
        Map<String, Topic<?, ?>> byName = topics.stream().collect(Collectors.toMap(clients::name, topic -> topic));
        try (LogTail tail = new LogTail(clients, topics)) {
            Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler = record -> {
                if (!printer.isDone()) {
                    print(clients, Objects.requireNonNull(byName.get(record.topic())), record, ofRun);
                }
            };
            if (!follow) {
                tail.catchUpUnless(printer::isDone, handler, () -> {});
            }
            while (follow && !printer.isDone()) {
                tail.poll(handler);
                printer.flush();
            }
        } finally {
            printer.flush();
        }
    }

    /** How many records were skipped because they are not Avro records of their topic. */
    long undecodable() {
        return undecodable;
    }

    private void print(Topic<?, ?> topic, List<Decoded> records) {
        for (Decoded record : records) {
            if (!printer.isDone()) {
                printer.print(topic, record.key, record.value);
            }
        }
        printer.flush();
    }

    private void print(
            ClusterClients clients,
            Topic<?, ?> topic,
            ConsumerRecord<ByteBuffer, ByteBuffer> record,
            BiPredicate<Topic<?, ?>, String> ofRun) {
        try {
            SpecificRecord key = clients.codecs().keys(topic).decodeView(record.key(), record.headers());
            if (ofRun.test(topic, Section.runOf(key)) && filter.accepts(key)) {
                printer.print(topic, key, clients.codecs().values(topic).decodeView(record.value(), record.headers()));
            }
        } catch (BadRecordException e) {
            undecodable++;
        }
    }
}
