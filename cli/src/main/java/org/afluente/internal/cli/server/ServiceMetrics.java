package org.afluente.internal.cli.server;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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

    static MetricSnapshots collect(boolean healthy, @Nullable InversionService topology) {
        ServiceMetrics metrics = new ServiceMetrics();
        metrics.add("healthy", "1 while /health succeeds, else 0.", Labels.EMPTY, healthy ? 1 : 0);
        if (topology != null) {
            metrics.addTopology(topology);
            metrics.addStreams(topology.streamsMetrics());
        }
        List<MetricSnapshot> snapshots = new ArrayList<>();
        metrics.families.forEach((name, family) ->
                snapshots.add(name.endsWith(COUNTER_SUFFIX) ? counter(name, family) : gauge(name, family)));
        return new MetricSnapshots(snapshots);
    }

    private void addTopology(InversionService topology) {
        TopologyActivity activity = topology.activity();
        add("vectors_inverted_total", "Vectors that this process inverted.", Labels.EMPTY, (double)
                activity.vectorsInverted());
        activity.rejectionsByCode()
                .forEach((code, count) -> add(
                        "rejections_total",
                        "Records that this process rejected.",
                        Labels.of("code", code),
                        count.doubleValue()));
        add(
                "trajectories_waiting",
                "Trajectories of this process that have begun and not finished.",
                Labels.EMPTY,
                (double) activity.trajectoriesWaiting());
        topology.lag()
                .ifPresent(lag -> add(
                        "lag_records", "Offsets that the instances together have yet to commit.", Labels.EMPTY, (double)
                                lag));
    }

    private void addStreams(Collection<? extends Metric> streams) {
        for (Metric metric : streams) {
            MetricName name = metric.metricName();
            if (metric.metricValue() instanceof Number value && !Double.isNaN(value.doubleValue())) {
                Labels.Builder labels = Labels.builder();
                name.tags().forEach((tag, text) -> labels.label(plain(tag), text));
                String group = name.group().replace("-metrics", "");
                add(
                        plain("kafka_" + group + "_" + name.name()),
                        name.description(),
                        labels.build(),
                        value.doubleValue());
            }
        }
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
        CounterSnapshot.Builder counter = CounterSnapshot.builder()
                .name(name.substring(0, name.length() - COUNTER_SUFFIX.length()))
                .help(family.help());
        // The library refuses a negative counter, which a sum of clock differences can be.
        family.values()
                .forEach((labels, value) -> counter.dataPoint(CounterDataPointSnapshot.builder()
                        .labels(labels)
                        .value(Math.max(0, value))
                        .build()));
        return counter.build();
    }

    private static MetricSnapshot gauge(String name, Family family) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(family.help());
        family.values()
                .forEach((labels, value) -> gauge.dataPoint(GaugeDataPointSnapshot.builder()
                        .labels(labels)
                        .value(value)
                        .build()));
        return gauge.build();
    }
}
