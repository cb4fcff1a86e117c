package org.afluente.internal.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.afluente.internal.disk.Folders;
import org.afluente.internal.embedded.EmbeddedCluster;
import org.jspecify.annotations.Nullable;

/**
 * A real broker and registry that the tests of one JVM share: containers where Docker answers, the embedded cluster
 * otherwise. {@code AFLUENTE_TEST_CLUSTER=embedded} or {@code docker} makes the choice.
 */
public record TestCluster(String bootstrapServers, String registryUrl) {
    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static @Nullable TestCluster shared;

    /** Starts on first use and stops with the JVM. */
    public static synchronized TestCluster shared() {
        if (shared == null) {
            shared = usesDocker() ? Containers.start() : embedded();
        }
        return shared;
    }

    private static boolean usesDocker() {
        String choice = System.getenv("AFLUENTE_TEST_CLUSTER");
        if (choice != null) {
            return choice.equals("docker");
        }
        // Testcontainers takes seconds to give up, so it is asked only where there is a sign of an engine.
        Path home = Path.of(System.getProperty("user.home"));
        boolean likely = System.getenv("DOCKER_HOST") != null
                || Stream.of(
                                Path.of("/var/run/docker.sock"),
                                Path.of(System.getenv().getOrDefault("XDG_RUNTIME_DIR", "/run"), "docker.sock"),
                                home.resolve(".docker"),
                                home.resolve(".testcontainers.properties"))
                        .anyMatch(Files::exists);
        return likely && Containers.dockerAnswers();
    }

    private static TestCluster embedded() {
        try {
            Path folder = Files.createTempDirectory("afluente-test-cluster");
            EmbeddedCluster cluster = EmbeddedCluster.start(folder);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(cluster, folder)));
            return new TestCluster(cluster.bootstrapServers(), cluster.registryUrl());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void discard(EmbeddedCluster cluster, Path folder) {
        cluster.close();
        try {
            Folders.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A topic prefix that no other test has. */
    public String newPrefix() {
        return "test" + PREFIXES.incrementAndGet();
    }
}
