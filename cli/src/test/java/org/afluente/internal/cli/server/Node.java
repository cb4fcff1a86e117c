package org.afluente.internal.cli.server;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.afluente.internal.embedded.Broker;

/** One broker of a test's cluster, as a process: arguments are the cluster's id, then settings as name=value. */
public final class Node {
    private Node() {}

    public static void main(String[] arguments) throws InterruptedException {
        Map<String, String> settings = Arrays.stream(arguments)
                .skip(1)
                .map(setting -> setting.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        try (Broker unused = Broker.start(settings, arguments[0])) {
            System.out.println("{}");
            new CountDownLatch(1).await();
        }
    }
}
