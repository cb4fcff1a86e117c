package org.afluente.internal.embedded;

import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.afluente.internal.disk.AtomicFiles;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** A Kafka node in KRaft mode, in this process. Kafka has no public API for that, so this uses its server classes. */
public final class Broker implements AutoCloseable {
    private static final int NODE_ID = 1;
    private static final String CONTROLLER = "CONTROLLER";
    private static final String META_FILE = "meta.properties";
    static final long NEARLY_FULL_BYTES = 16 << 20;

    private final KafkaRaftServer server;
    private final @Nullable DiskReclaimer reclaimer;

    private Broker(KafkaRaftServer server, Path logs) throws ReflectiveOperationException {
        this.server = server;
        Field field = KafkaRaftServer.class.getDeclaredField("broker");
        field.setAccessible(true);
        scala.Option<?> broker = (scala.Option<?>) field.get(server);
        reclaimer = broker.isEmpty()
                ? null
                : new DiskReclaimer(((kafka.server.BrokerServer) broker.get()).logManager(), logs);
    }

    /** The settings of a node that is its own controller, tuned to start and stop quickly in a small heap. */
    public static Map<String, String> singleNode(Path logs, int port, int controllerPort) {
        String clients = "PLAINTEXT://" + Loopback.HOST + ":" + port;
        String controller = Loopback.HOST + ":" + controllerPort;
        Map<String, String> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", Integer.toString(NODE_ID));
        settings.put("log.dirs", logs.toString());
        settings.put("listeners", clients + "," + CONTROLLER + "://" + controller);
        settings.put("advertised.listeners", clients);
        settings.put("controller.listener.names", CONTROLLER);
        settings.put("controller.quorum.voters", NODE_ID + "@" + controller);
        settings.put("auto.create.topics.enable", "false");
        for (String topic : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(topic + ".num.partitions", "1");
            settings.put(topic + ".replication.factor", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        settings.put("add.partitions.to.txn.retry.backoff.ms", "2");
        // Offsets never expire, or the topology would read everything again after months without use.
        settings.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("group.coordinator.threads", "1");
        settings.put("num.network.threads", "2");
        settings.put("num.io.threads", "4");
        settings.put("socket.send.buffer.bytes", "-1");
        settings.put("socket.receive.buffer.bytes", "-1");
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
        // So that the segments that DiskReclaimer closes are compacted at once, however little is new in them.
        settings.put("log.cleaner.backoff.ms", "200");
        settings.put("log.cleaner.min.cleanable.ratio", "0");

        // The first write to an index reads all of its file ahead, and by default each partition has two of 10 MB.
        settings.put("log.index.size.max.bytes", Integer.toString(256 << 10));
        settings.put("controller.quorum.append.linger.ms", "0");
        // Registration, unfencing and shutdown each take a few heartbeats.
        settings.put("broker.heartbeat.interval.ms", "100");
        return settings;
    }

    /** Starts a {@link #singleNode}, formatting its folder on first use. Returns once it takes requests. */
    public static Broker start(Map<String, String> settings) {
        Path logs = Path.of(Objects.requireNonNull(settings.get("log.dirs")));
        String clusterId = Uuid.randomUuid().toString();
        if (Files.exists(logs.resolve(META_FILE)) && !Files.exists(logs.resolve(".kafka_cleanshutdown"))) {
            unregisterDeadBroker(settings, clusterId);
        }
        return start(settings, clusterId);
    }

    /**
     * After a crash the metadata still names the dead broker as every partition's leader. Its successor would act on
     * that until the old session ran out, and drop the markers of a transaction that it was finishing at that moment,
     * which blocks committed reads for ever. So the controller first runs alone and unregisters the dead broker.
     */
    private static void unregisterDeadBroker(Map<String, String> settings, String clusterId) {
        String address =
                Objects.requireNonNull(settings.get("controller.quorum.voters")).split("@")[1];
        Map<String, String> alone = new HashMap<>(settings);
        alone.put("process.roles", "controller");
        alone.put("listeners", CONTROLLER + "://" + address);
        alone.remove("advertised.listeners");
        Broker controller = start(alone, clusterId);
        try (controller;
                Admin admin = Admin.create(Map.of(
                        "bootstrap.controllers", address, "retry.backoff.ms", "10", "enable.metrics.push", "false"))) {
            admin.unregisterBroker(NODE_ID)
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
                throw new FailureException("The embedded broker did not recover from a crash: " + e.getMessage(), e);
            }
        }
    }

    /** Starts one node of the cluster with this id. */
    public static Broker start(Map<String, String> settings, String clusterId) {
        Path logs = Path.of(Objects.requireNonNull(settings.get("log.dirs")));
        Exit.setHaltProcedure((status, message) -> halt(logs));
        Exit.setExitProcedure((status, message) -> halt(logs));
        KafkaRaftServer server = null;
        try {
            KafkaConfig config = new KafkaConfig(settings, false);
            if (!Files.exists(logs.resolve(META_FILE))) {
                format(logs, config.nodeId(), clusterId);
            }
            StaleIndexes.remove(logs);
            server = new KafkaRaftServer(config, Time.SYSTEM);
            server.startup();
            return new Broker(server, logs);
        } catch (Exception e) {
            if (server != null) {
                server.shutdown();
            }
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new FailureException("The embedded broker in " + logs + " did not start: " + cause.getMessage(), e);
        }
    }

    /** Kafka ends the process when it cannot write its log, and would say why only in its own logging. */
    private static synchronized void halt(Path logs) {
        String cause = logs.toFile().getUsableSpace() < NEARLY_FULL_BYTES
                ? "the disk that holds " + logs + " is full. Free some space and run the command again: it resumes."
                : "it cannot use " + logs + ". Run the command again with AFLUENTE_LOG=warn to see why.";
        System.err.println("The embedded broker stopped: " + cause);
        Runtime.getRuntime().halt(1);
    }

    /** Formats beside the folder and renames, so that a crash cannot leave it half formatted. */
    private static void format(Path logs, int nodeId, String clusterId) throws Exception {
        Path parent =
                Files.createDirectories(logs.toAbsolutePath().resolve("..").normalize());
        Path pending = Files.createTempDirectory(parent, ".formatting");
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(nodeId)
                .setClusterId(clusterId)
                .setReleaseVersion(MetadataVersion.latestProduction())
                .setControllerListenerName(CONTROLLER)
                .addDirectory(pending.toString())
                .setMetadataLogDirectory(pending.toString())
                .run();
        AtomicFiles.replace(logs, pending);
    }

    @Override
    public void close() {
        if (reclaimer != null) {
            reclaimer.close();
        }
        server.shutdown();
        server.awaitShutdown();
        if (reclaimer != null) {
            reclaimer.removeDeletedTopics();
        }
    }
}
