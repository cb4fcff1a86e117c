package org.afluente.internal.producer;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.afluente.avro.RunValue;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.runstore.ClusterClients;
import org.afluente.internal.runstore.KeyOrder;
import org.afluente.internal.runstore.Part;
import org.afluente.internal.schemas.avro.AvroBinary;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Bounds on the size of a run's records, known before any is drawn. */
final class RecordSizes {
    /** Covers the key, the small fields, the schema ids, and the headers of a record and its batch. */
    private static final int OVERHEAD = 256;

    private static final byte[] NO_PREFIX = {};

    private RecordSizes() {}

    static long largest(RunDescription run, Topic<?, ?> topic) {
        long slots = run.slots().size();
        return OVERHEAD
                + switch (topic.name()) {
                    case "openings" -> Double.BYTES * slots;
                    case "forward" -> Double.BYTES * (slots + (run.options().values() ? physicalValues(run) : 0));
                    case "nodes" -> Double.BYTES * (slots + physicalValues(run));
                    case "backward" -> 3L * run.options().backwardSamples();
                    case "observations" -> (long) Double.BYTES * run.stages().size();
                    case "inverted" ->
                        2L
                                * Double.BYTES
                                * run.observed().stream()
                                        .mapToInt(source ->
                                                run.slots(source.entityClass()).size())
                                        .max()
                                        .orElse(0);
                    case "correlations" ->
                        (long) Double.BYTES
                                * run.correlation().profiles().stream()
                                        .flatMap(profile -> profile.groups().stream())
                                        .mapToInt(group -> group.members().size())
                                        .max()
                                        .orElse(0);
                    case "models" ->
                        run.entities().stream()
                                .mapToLong(RecordSizes::ofModel)
                                .max()
                                .orElse(0);
                    case "validation" ->
                        run.findings().stream()
                                .mapToLong(finding -> 3L * finding.message().length())
                                .max()
                                .orElse(0);
                    default -> throw new IllegalArgumentException(topic.name());
                };
    }

    /**
     * Refuses a run that has a record which Kafka would refuse.
     *
     * @return the lowest of the topics' limits
     */
    static int check(ClusterClients link, RunDescription run, RunValue manifest) {
        Map<Topic<?, ?>, Long> sizes = new LinkedHashMap<>();
        for (Topic<?, ?> topic : KeyOrder.TOPICS) {
            if (Part.records(manifest, topic) > 0) {
                sizes.put(topic, largest(run, topic));
            }
        }
        sizes.put(Topic.RUNS, (long) OVERHEAD + AvroBinary.of(RunValue.class).encode(NO_PREFIX, manifest).length);
        Map<Topic<?, ?>, Integer> limits = link.topics().maxMessageBytes(sizes.keySet());
        String requestLimit = link.connection()
                .properties()
                .getOrDefault(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, "")
                .strip();
        sizes.forEach((topic, size) -> {
            String name = link.connection().name(topic);
            int limit = limits.getOrDefault(topic, Integer.MAX_VALUE);
            if (size > limit) {
                throw tooLarge(
                        name,
                        size,
                        "the topic accepts",
                        limit,
                        "the topic's max.message.bytes, or the brokers' message.max.bytes,");
            }
            if (requestLimit.matches("[0-9]{1,18}") && size > Long.parseLong(requestLimit)) {
                throw tooLarge(
                        name,
                        size,
                        "the producer may send",
                        Long.parseLong(requestLimit),
                        "max.request.size in --command-config");
            }
        });
        return limits.values().stream().min(Comparator.naturalOrder()).orElse(1 << 20);
    }

    private static InputException tooLarge(String topic, long size, String who, long limit, String setting) {
        return new InputException(
                topic,
                String.format(Locale.ROOT, "a record of this run takes up to %,d bytes and %s %,d", size, who, limit),
                "Raise " + setting + " to " + size + " or more.");
    }

    private static long physicalValues(RunDescription run) {
        long blocks = run.stages().stream().mapToInt(Stage::blocks).max().orElse(1);
        int hydros = run.entities(EntityClass.INFLOW).size();
        return hydros + blocks * (run.entities().size() - hydros);
    }

    private static long ofModel(EntityModel model) {
        Dynamics dynamics = model.dynamics();
        long doubles = 2L * dynamics.base().length
                + dynamics.coefficients().length
                + dynamics.lagCount()
                + Arrays.stream(model.blockFactors())
                        .mapToLong(factors -> factors.length + 1)
                        .sum()
                + 3L * model.stats().size()
                + model.autoregression().stream()
                        .mapToLong(terms -> terms.coefficients().length + 3)
                        .sum()
                + 4L * model.annual().size();
        return Double.BYTES * doubles + 3L * model.entity().name().length();
    }
}
