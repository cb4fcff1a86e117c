package org.afluente.internal.service;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.afluente.internal.edition.Drift;
import org.afluente.internal.service.roller.RollerLog;
import org.afluente.internal.streams.InversionService;
import org.afluente.internal.streams.topology.TopologyActivity;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;

/** A service's metrics. They are read at each scrape, so they follow the topology through restarts and rebalances. */
final class ServiceMetrics {
    private static final String PREFIX = "afluente_";
    private static final String COUNTER_SUFFIX = "_total";
    private static final Pattern NOT_IN_NAMES = Pattern.compile("[^a-zA-Z0-9]+");

    private record Family(String help, Map<Labels, Double> values) {}

    private final Map<String, Family> families = new HashMap<>();

    private ServiceMetrics() {}

    static MetricSnapshots collect(boolean healthy, @Nullable InversionService topology, List<RollerLog> rollers) {
        ServiceMetrics metrics = new ServiceMetrics();
        metrics.add("healthy", "1 while /health succeeds, else 0.", healthy ? 1 : 0);
        if (topology != null) {
            metrics.addTopology(topology);
            metrics.addStreams(topology.streamsMetrics());
        }
        rollers.forEach(metrics::addRoller);
        List<MetricSnapshot> snapshots = new ArrayList<>();
        metrics.families.forEach((name, family) ->
                snapshots.add(name.endsWith(COUNTER_SUFFIX) ? counter(name, family) : gauge(name, family)));
        return new MetricSnapshots(snapshots);
    }

    private void addTopology(InversionService topology) {
        TopologyActivity activity = topology.activity();
        add("vectors_inverted_total", "Vectors that this process inverted.", activity.vectorsInverted());
        add(
                "implausible_values_total",
                "Values that this process inverted to a noise that no river gives.",
                activity.implausibleValues());
        activity.rejectionsByCode()
                .forEach((code, count) -> add(
                        "rejections_total",
                        "Records that this process rejected.",
                        Labels.of("code", code),
                        count.doubleValue()));
        add(
                "trajectories_waiting",
                "Trajectories of this process that have begun and not finished.",
                activity.trajectoriesWaiting());
        topology.lag()
                .ifPresent(lag -> add("lag_records", "Offsets that the instances together have yet to commit.", lag));
    }

    private void addRoller(RollerLog roller) {
        Labels study = Labels.of("study", roller.study());
        add(
                "roller_leading",
                "1 if this process rolls the study, 0 if it stands by.",
                study,
                roller.isLeading() ? 1 : 0);
        roller.rejections()
                .forEach((code, count) -> add(
                        "measurements_rejected_total",
                        "Measurements and forecasts that this process rejected.",
                        study.add("code", code),
                        count.doubleValue()));
        roller.status().ifPresent(status -> {
            add(
                    "edition_age_seconds",
                    "Time since the newest edition was listed.",
                    study,
                    (double) (System.currentTimeMillis() - status.publishedAtMs()) / 1e3);
            add("hydros_overdue", "Hydros that lack the first open stage, which another has.", study, status.overdue());
            add("hydros_estimated", "Hydros that are estimated in the last closed stage.", study, status.estimated());
            Drift drift = status.drift();
            add(
                    "noise_largest",
                    "The largest absolute noise measured in the last closed stage.",
                    study,
                    drift.largest());
            add("noise_mean", "Mean of the noise measured in the last twelve closed stages.", study, drift.mean());
            add("noise_deviation", "Standard deviation of that noise.", study, drift.deviation());
            add(
                    "drifting",
                    "1 while one of these three is beyond what chance allows, else 0.",
                    study,
                    drift.isBeyondChance() ? 1 : 0);
        });
    }

    private void addStreams(Collection<? extends Metric> streams) {
        streams.stream()
                .filter(metric -> !isSecondCopy(metric.metricName()))
                .collect(Collectors.groupingBy(metric -> kafkaName(metric.metricName())))
                .forEach(this::addNamesakes);
    }

    /** The consumer repeats each topic's metrics with underscores for the periods, and every topic of ours has one. */
    private static boolean isSecondCopy(MetricName name) {
        String topic = name.tags().get("topic");
        return topic != null && !topic.contains(".");
    }

    private static String kafkaName(MetricName name) {
        String full = plain("kafka_" + name.group().replace("-metrics", "") + "_" + name.name());
        // Kafka ends every sum in "total", but one of what remains falls, and so is no counter.
        return full.contains("_remaining_") ? withoutSuffix(full) : full;
    }

    /** Kafka gives a total and its parts one name. The total keeps it, and the parts' name says what divides them. */
    private void addNamesakes(String name, List<? extends Metric> namesakes) {
        Set<Set<String>> tagSets = namesakes.stream()
                .map(metric -> metric.metricName().tags().keySet())
                .collect(Collectors.toSet());
        for (Metric metric : namesakes) {
            if (metric.metricValue() instanceof Number value && !Double.isNaN(value.doubleValue())) {
                Map<String, String> tags = metric.metricName().tags();
                Labels.Builder labels = Labels.builder();
                tags.forEach((tag, text) -> labels.label(labelOf(tag), text));
                add(
                        familyName(name, tags.keySet(), tagSets),
                        metric.metricName().description(),
                        labels.build(),
                        value.doubleValue());
            }
        }
    }

    /** Kafka names a store's tag after its kind. One label serves all stores, so that a query finds each. */
    private static String labelOf(String tag) {
        return tag.endsWith("-state-id") ? "rocksdb_state_id" : plain(tag);
    }

    private static String familyName(String name, Set<String> tags, Set<Set<String>> tagSets) {
        Set<String> dividing = new TreeSet<>(tags);
        tagSets.stream()
                .filter(tags::containsAll)
                .min(Comparator.comparingInt(Set::size))
                .ifPresent(dividing::removeAll);
        if (dividing.isEmpty()) {
            return name;
        }
        String stem = withoutSuffix(name);
        return stem + plain("_by_" + String.join("_", dividing)) + name.substring(stem.length());
    }

    private static String withoutSuffix(String name) {
        return name.endsWith(COUNTER_SUFFIX) ? name.substring(0, name.length() - COUNTER_SUFFIX.length()) : name;
    }

    private void add(String name, String help, long count) {
        add(name, help, Labels.EMPTY, (double) count);
    }

    private void add(String name, String help, Labels labels, double value) {
        families.computeIfAbsent(PREFIX + name, unused -> new Family(help, new HashMap<>()))
                .values()
                .put(labels, value);
    }

    private static String plain(String name) {
        return NOT_IN_NAMES.matcher(name).replaceAll("_");
    }

    private static MetricSnapshot counter(String name, Family family) {
        CounterSnapshot.Builder counter =
                CounterSnapshot.builder().name(withoutSuffix(name)).help(family.help());
        // The library refuses a negative counter, which a sum of clock differences can be.
        family.values()
                .forEach((labels, value) ->
                        counter.dataPoint(new CounterDataPointSnapshot(Math.max(0, value), labels, null, 0)));
        return counter.build();
    }

    private static MetricSnapshot gauge(String name, Family family) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(family.help());
        family.values().forEach((labels, value) -> gauge.dataPoint(new GaugeDataPointSnapshot(value, labels, null)));
        return gauge.build();
    }
}
