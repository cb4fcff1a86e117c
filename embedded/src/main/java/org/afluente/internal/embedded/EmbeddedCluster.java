package org.afluente.internal.embedded;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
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

    private EmbeddedCluster(DataFolder folder, SchemaRegistry registry, Broker broker, int port) {
        this.folder = folder;
        this.registry = registry;
        this.broker = broker;
        this.port = port;
    }

    /** Starts on free ports, for this process alone. */
    public static EmbeddedCluster start(Path dataDir) {
        return start(dataDir, 0, 0, false);
    }

    /** Starts for other processes too: they wait in {@link #attach} until {@link #share}. Port 0 is any free port. */
    public static EmbeddedCluster serve(Path dataDir, int kafkaPort, int registryPort) {
        return start(dataDir, kafkaPort, registryPort, true);
    }

    private static EmbeddedCluster start(Path dataDir, int kafkaPort, int registryPort, boolean serves) {
        DataFolder folder = lock(dataDir);
        SchemaRegistry registry = null;
        try {
            folder.announce(serves, null);
            registry = SchemaRegistry.start(folder.schemas(), registryPort);
            int port = Loopback.claim(kafkaPort, "--kafka-port");
            int controllerPort = Loopback.freePort();
            while (controllerPort == port) {
                controllerPort = Loopback.freePort();
            }
            Broker broker = Broker.start(Broker.singleNode(folder.kafka(), port, controllerPort));
            return new EmbeddedCluster(folder, registry, broker, port);
        } catch (RuntimeException e) {
            if (registry != null) {
                registry.close();
            }
            folder.close();
            throw e;
        }
    }

    /** Waits a moment, since the holder may be on its way out. */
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

    private static boolean isAbandoned(Path dataDir) {
        Optional<DataFolder> folder = DataFolder.tryLock(dataDir);
        folder.ifPresent(DataFolder::close);
        return folder.isPresent();
    }

    private static void pause() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }

    /** Lets other processes attach, and tells them whose topology runs here. */
    public void share(String topologyPrefix) {
        folder.announce(true, new Endpoint(bootstrapServers(), registryUrl(), topologyPrefix));
    }

    public String bootstrapServers() {
        return Loopback.HOST + ":" + port;
    }

    public String registryUrl() {
        return registry.url();
    }

    /** Where a topology in this process keeps its local state. */
    public Path stateDir() {
        return folder.state();
    }

    /** Where any topology that is given this data folder keeps its local state. */
    public static Path stateDir(Path dataDir) {
        return DataFolder.stateIn(dataDir);
    }

    /** Whether a cluster has ever been started in this folder. */
    public static boolean existsIn(Path dataDir) {
        return DataFolder.isFormatted(dataDir);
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
