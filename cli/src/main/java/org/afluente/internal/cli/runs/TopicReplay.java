package org.afluente.internal.cli.runs;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.avro.InvertedKey;
import org.afluente.avro.InvertedValue;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.StageOrder;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.kafka.LogTail;
import org.afluente.internal.runstore.section.Part;
import org.afluente.internal.runstore.section.Section;
import org.afluente.internal.runstore.section.SectionKind;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads a run's records into a printer. */
final class TopicReplay {
    /** The topics that only a run's publishers write. They end with the run's parts. */
    private static final List<Topic<?, ?>> CLOSED =
            SectionKind.TOPICS.stream().filter(SectionKind::hasOnlyParts).toList();

    private record Decoded(SpecificRecord key, SpecificRecord value) {
        Decoded(FetchedRecord<? extends SpecificRecord, ? extends SpecificRecord> record) {
            this(record.key(), record.value());
        }
    }

    private final ClusterClients clients;
    private final KeyFilter filter;
    private final RecordPrinter printer;
    private final boolean follow;
    private final Consumer<String> warnings;
    private final StageOrder vectors = new StageOrder(this::print);
    private long undecodable;

    TopicReplay(
            ClusterClients clients,
            KeyFilter filter,
            RecordPrinter printer,
            boolean follow,
            Consumer<String> warnings) {
        this.clients = clients;
        this.filter = filter;
        this.printer = printer;
        this.follow = follow;
        this.warnings = warnings;
    }

    /** The run's parts in key order, and then what others added. A topic's parts stop where a wanted record is missing. */
    void ofRun(RunReader reader, List<Topic<?, ?>> topics, boolean rejectedOfAll) {
        topics.stream()
                .filter(CLOSED::contains)
                .forEach(topic -> inKeyOrder(
                        reader,
                        topic,
                        reader.sections().on(topic).parts().stream()
                                .filter(part -> follow || reader.isCommitted(part))));
        List<Topic<?, ?>> open =
                topics.stream().filter(topic -> !CLOSED.contains(topic)).toList();
        Set<Part> ordered = new HashSet<>();
        Optional<UnreadableRunException> loss = ownInKeyOrder(reader, open, ordered);
        if (follow) {
            loss.map(Throwable::getMessage).ifPresent(warnings);
        }
        restInArrivalOrder(reader, open, ordered, rejectedOfAll);
        if (loss.isPresent()) {
            throw loss.get();
        }
    }

    /** Adds the parts that it reads to {@code ordered}. It returns a loss: the run's own records expire first, and must not hide the live ones. */
    private Optional<UnreadableRunException> ownInKeyOrder(
            RunReader reader, List<Topic<?, ?>> topics, Set<Part> ordered) {
        UnreadableRunException loss = null;
        for (Topic<?, ?> topic : topics) {
            // Observations may expire, since the inverted vectors repeat them.
            if (SectionKind.TOPICS.contains(topic) && !topic.equals(Topic.OBSERVATIONS)) {
                List<Part> parts = reader.sections().on(topic).parts().stream()
                        .filter(reader::isCommitted)
                        .toList();
                ordered.addAll(parts);
                try {
                    inKeyOrder(reader, topic, parts.stream());
                } catch (UnreadableRunException e) {
                    loss = e;
                }
            }
        }
        return Optional.ofNullable(loss);
    }

    /** The run's records outside the {@code ordered} parts, with a warning if observations of its own are gone. */
    private void restInArrivalOrder(
            RunReader reader, List<Topic<?, ?>> topics, Set<Part> ordered, boolean rejectedOfAll) {
        Map<Topic<?, ?>, Section<?>> sections = new HashMap<>();
        reader.sections().all().forEach(section -> sections.put(section.kind.topic, section));
        BitSet observed = new BitSet();
        Section<?> observations = reader.sections().on(Topic.OBSERVATIONS);
        boolean countsObservations = topics.contains(Topic.OBSERVATIONS)
                && observations.parts().stream().allMatch(reader::isCommitted);
        inArrivalOrder(topics, (topic, key) -> {
            Section<?> section = sections.get(topic);
            long number = section == null ? Section.FOREIGN : numberOf(reader, topic, key);
            if (section == null || number < 0 || number >= section.records()) {
                return Section.runOf(key).equals(reader.id()) || (rejectedOfAll && topic.equals(Topic.REJECTED));
            }
            if (topic.equals(Topic.OBSERVATIONS)) {
                observed.set((int) number);
            }
            return !ordered.contains(section.partHolding(number));
        });
        if (countsObservations && !printer.isDone() && observed.cardinality() < observations.records()) {
            warnings.accept(clients.name(Topic.OBSERVATIONS) + " no longer has "
                    + Text.count(observations.records() - observed.cardinality(), "record")
                    + " of the run; --topic inverted repeats their values");
        }
    }

    /** For the topics that other programs and the topology add to. A trajectory's vectors come in the order of its stages. */
    void inArrivalOrder(List<Topic<?, ?>> topics, BiPredicate<Topic<?, ?>, SpecificRecord> wanted) {
        if (topics.isEmpty()) {
            return;
        }
        Map<String, Topic<?, ?>> byName = topics.stream().collect(Collectors.toMap(clients::name, topic -> topic));
        try (LogTail tail = clients.tail(topics)) {
            Consumer<ConsumerRecord<ByteBuffer, ByteBuffer>> handler =
                    record -> decoding(() -> take(Objects.requireNonNull(byName.get(record.topic())), record, wanted));
            Runnable catchUp = () -> tail.catchUpUnless(printer::isDone, handler, () -> {});
            do {
                if (follow) {
                    tail.poll(handler);
                } else {
                    catchUp.run();
                }
                List<String> broken = vectors.settle(catchUp);
                printer.flush();
                if (!broken.isEmpty() && !printer.isDone()) {
                    warnings.accept(LiveTrajectories.lostStages(clients, broken));
                }
            } while (follow && !printer.isDone());
        } finally {
            printer.flush();
        }
        if (undecodable > 0) {
            warnings.accept(
                    "skipped " + Text.count(undecodable, "record") + " that cannot be decoded; see --topic rejected");
        }
    }

    private void inKeyOrder(RunReader reader, Topic<?, ?> topic, Stream<Part> parts) {
        int stageCount = reader.manifest().getStages().size();
        parts.takeWhile(part -> !printer.isDone()).forEach(part -> {
            for (Decoded record : reader.read(topic, filter.numbers(part, stageCount), Decoded::new)) {
                print(topic, record.key, record::value);
            }
            printer.flush();
        });
    }

    private static <K extends SpecificRecord> long numberOf(RunReader reader, Topic<K, ?> topic, SpecificRecord key) {
        return reader.sections().on(topic).numberOf(topic.keyType().cast(key));
    }

    private void take(
            Topic<?, ?> topic,
            ConsumerRecord<ByteBuffer, ByteBuffer> record,
            BiPredicate<Topic<?, ?>, SpecificRecord> wanted) {
        SpecificRecord key = clients.codecs().keys(topic).decodeView(record.key(), record.headers());
        if (!wanted.test(topic, key)) {
            return;
        }
        if (key instanceof InvertedKey vector) {
            vectors.add(new FetchedRecord<>(vector, record, clients.codecs().values(Topic.INVERTED)));
        } else {
            print(topic, key, () -> valueOf(topic, record));
        }
    }

    private void print(FetchedRecord<InvertedKey, InvertedValue> vector) {
        decoding(() -> print(Topic.INVERTED, vector.key(), () -> valueOf(Topic.INVERTED, vector.raw())));
    }

    /** Null for a withdrawn measurement or outlook. */
    private @Nullable SpecificRecord valueOf(Topic<?, ?> topic, ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        return record.value() == null && Topic.OF_STUDIES.contains(topic)
                ? null
                : clients.codecs().values(topic).decodeView(record.value(), record.headers());
    }

    private void print(Topic<?, ?> topic, SpecificRecord key, Supplier<@Nullable SpecificRecord> value) {
        if (!printer.isDone() && filter.accepts(key)) {
            printer.print(topic, key, value.get());
        }
    }

    /** Counts a record that is no Avro record of its topic, and goes on. */
    private void decoding(Runnable action) {
        try {
            action.run();
        } catch (BadRecordException e) {
            undecodable++;
        }
    }
}
