package org.afluente.internal.embedded;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.afluente.internal.model.FailureException;

/** A single-node Kafka and a schema registry on loopback, stored in a folder that this process holds. */
public final class EmbeddedCluster implements AutoCloseable {
    private static final Duration SERVE_START = Duration.ofSeconds(90);
    private static final Duration HANDOVER = Duration.ofSeconds(2);

    private final DataFolder folder;
    private final SchemaRegistry registry;
    private final Broker broker;
    private final int port;
    private boolean closed;

    private EmbeddedCluster(Path dataDir, int kafkaPort, int registryPort, boolean serves) {
        folder = lock(dataDir);
        try {
            folder.announce(serves, null);
            registry = SchemaRegistry.start(folder.schemas(), registryPort);
        } catch (RuntimeException e) {
            folder.close();
            throw e;
        }
        try {
            port = Loopback.claim(kafkaPort, "--kafka-port");
            broker = Broker.start(Broker.singleNode(folder.kafka(), port, Loopback.freePortOtherThan(port)));
        } catch (RuntimeException e) {
            registry.close();
            folder.close();
            throw e;
        }
    }

    /** Starts on free ports, for this process alone. */
    public static EmbeddedCluster start(Path dataDir) {
        return new EmbeddedCluster(dataDir, 0, 0, false);
    }

    /** Starts for other processes too: they wait in {@link #attach} until {@link #share}. Port 0 is any free port. */
    public static EmbeddedCluster serve(Path dataDir, int kafkaPort, int registryPort) {
        return new EmbeddedCluster(dataDir, kafkaPort, registryPort, true);
    }

    /** Waits briefly, since the process that holds the folder may be shutting down. */
    private static DataFolder lock(Path dataDir) {
        long deadline = System.nanoTime() + HANDOVER.toNanos();
        do {
            Optional<DataFolder> folder = DataFolder.tryLock(dataDir);
            if (folder.isPresent()) {
                return folder.get();
            }
            pause();
        } while (System.nanoTime() < deadline);
        Optional<DataFolder.Holder> holder = DataFolder.holder(dataDir);
        String fix = holder.filter(DataFolder.Holder::serves).isPresent()
                ? "It already serves this folder: stop it, or choose another --data-dir."
                : "Wait for it, choose another --data-dir, or share the folder through `afluente serve`.";
        throw new FailureException("The data folder " + dataDir + " is in use by "
                + holder.map(other -> "process " + other.pid()).orElse("another process") + ". " + fix);
    }

    /** The servers of the process that serves this folder, waiting while it starts. Empty where none does. */
    public static Optional<Endpoint> attach(Path dataDir) {
        long deadline = System.nanoTime() + SERVE_START.toNanos();
        while (System.nanoTime() < deadline) {
            Optional<DataFolder.Holder> holder = DataFolder.holder(dataDir).filter(DataFolder.Holder::serves);
            if (holder.isEmpty() || isAbandoned(dataDir)) {
                break;
            }
            if (holder.get().endpoint() != null) {
                return holder.map(DataFolder.Holder::endpoint);
            }
            pause();
        }
        return Optional.empty();
    }

    /** Returns once the process that serves this folder, if one does, has given back the disk of what was deleted. */
    public static void awaitDiskBack(Path dataDir) {
        if (attach(dataDir).isPresent()) {
            DiskReclaimer.awaitPass(DataFolder.kafkaIn(dataDir));
        }
    }

    private static boolean isAbandoned(Path dataDir) {
        Optional<DataFolder> folder = DataFolder.tryLock(dataDir);
        folder.ifPresent(DataFolder::close);
        return folder.isPresent();
    }

    private static void pause() {
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }

    /** Lets other processes attach, and tells them which prefix's topology runs here. */
    public void share(String topologyPrefix) {
        folder.announce(true, new Endpoint(bootstrapServers(), registryUrl(), topologyPrefix));
    }

    public String bootstrapServers() {
        return Loopback.HOST + ":" + port;
    }

    public String registryUrl() {
        return registry.url();
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (folder;
                registry) {
            broker.close();
        }
    }
}
