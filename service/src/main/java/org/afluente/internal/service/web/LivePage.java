package org.afluente.internal.service.web;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.afluente.internal.embedded.HttpListener;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.service.Service;

/** Serves the page from the moment it is made, and shows a cluster's topics once it is told to {@link #watch} them. */
public final class LivePage implements AutoCloseable {
    /** A browser that stops in mid-request holds one until its time is up. They are made only when needed. */
    private static final int THREADS = 256;

    private final Watcher watcher = new Watcher();
    private final HttpListener listener;

    /**
     * @param names further names under which the page may be asked for
     * @param clusterFlags those with which a command reaches the same topics, each after a space
     */
    public record Options(Service.Address address, List<String> names, String clusterFlags) {}

    /** {@code stall} says why the process is not healthy. */
    public LivePage(Options options, Supplier<Optional<String>> stall) {
        Service.Address address = options.address();
        PageRoutes routes =
                new PageRoutes(watcher, new HostCheck(address.host(), options.names()), options.clusterFlags(), stall);
        listener = new HttpListener(address.host(), address.port(), address.flag(), THREADS, routes);
    }

    /** Returns what ends the watching. */
    public Runnable watch(ClusterSettings settings) {
        return watcher.start(settings);
    }

    public String url() {
        return listener.url();
    }

    @Override
    public void close() {
        listener.close();
    }
}
