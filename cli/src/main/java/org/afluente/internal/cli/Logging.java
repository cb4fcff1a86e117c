package org.afluente.internal.cli;

import java.util.Objects;
import org.slf4j.LoggerFactory;

/** The log on standard error. Afluente's own warnings are always in it, and Kafka's only on request. */
public final class Logging {
    private static final String SETTING = "org.slf4j.simpleLogger.";
    private static final String TOPOLOGY = "afluente.topology";
    private static final String ROLLER = "afluente.roller";
    private static final String OFF = "off";

    private Logging() {}

    /** Must come before the first logger is made. JAVA_OPTS may override all but the level. */
    static void configure() {
        System.setProperty(SETTING + "defaultLogLevel", level());
        System.getProperties().putIfAbsent(SETTING + "log." + TOPOLOGY, "warn");
        System.getProperties().putIfAbsent(SETTING + "log." + ROLLER, "warn");
        System.getProperties().putIfAbsent(SETTING + "showDateTime", "true");
        System.getProperties().putIfAbsent(SETTING + "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
        System.getProperties().putIfAbsent(SETTING + "showThreadName", Boolean.toString(isVerbose()));
    }

    /** Whether AFLUENTE_LOG asks for Kafka's logging and for stack traces. */
    static boolean isVerbose() {
        return !level().equalsIgnoreCase(OFF);
    }

    public static void topologyWarning(String line) {
        LoggerFactory.getLogger(TOPOLOGY).warn("{}", line);
    }

    public static void rollerWarning(String line) {
        LoggerFactory.getLogger(ROLLER).warn("{}", line);
    }

    private static String level() {
        String level =
                Objects.requireNonNullElse(System.getenv("AFLUENTE_LOG"), "").strip();
        return level.isEmpty() ? OFF : level;
    }
}
