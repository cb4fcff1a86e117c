package org.afluente.internal.cli.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Sends measurements of the example basin, and keeps as a file what was known after each change. */
final class Gauges implements AutoCloseable {
    static final String STUDY = "basin";
    private static final LocalDate FIRST_MONTH = LocalDate.of(2026, 1, 1);
    /** The history of so many years earlier is sent, as values that no judge refuses. */
    private static final int YEARS_BACK = 40;

    /** The arguments that give an edition from files, and the run that {@code check} names for them. */
    record Known(List<String> arguments, String run) {}

    /** The code that each bad record must get, by its offset. */
    final Map<Long, String> bad = new HashMap<>();

    final List<Known> states = new ArrayList<>();

    private final ClusterClients clients;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Path folder;
    private final Random random;
    private final Map<String, Double> history = new HashMap<>();
    private Map<MeasurementKey, Double> values = new LinkedHashMap<>();
    private Map<MeasurementKey, Double> before = Map.of();
    private UnaryOperator<byte[]> reframe = UnaryOperator.identity();
    private int months;
    private int changes;
    private long sent;

    Gauges(ClusterClients clients, Path folder, Random random) throws IOException {
        this.clients = clients;
        this.folder = folder;
        this.random = random;
        Files.readAllLines(Variant.BASIN.resolve("scenarios/inflow_history.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .forEach(cells -> history.put(cells[0] + "," + cells[1], Double.valueOf(cells[2])));
        producer = ClusterClients.newProducer(clients.settings().clientProperties(Map.of()));
        states.add(known(List.of(Variant.BASIN.toString())));
    }

    long sent() {
        return sent;
    }

    String newestRun() {
        return states.get(states.size() - 1).run();
    }

    /** Later values go as another producer's, whose schema has this id. */
    void writeWith(int schemaId) {
        reframe = bytes -> ByteBuffer.wrap(bytes).putInt(1, schemaId).array();
    }

    void sendMonth() throws IOException {
        months++;
        Map<MeasurementKey, Double> next = new LinkedHashMap<>(values);
        for (int hydro = 1; hydro <= Variant.HYDROS; hydro++) {
            next.put(lastMonth(hydro), usual(hydro));
        }
        change(next);
    }

    /** Of the last month, which is a lag of the edition and so changes its run. */
    void correct() throws IOException {
        int hydro = 1 + changes++ % Variant.HYDROS;
        Map<MeasurementKey, Double> next = new LinkedHashMap<>(values);
        next.put(lastMonth(hydro), usual(hydro) * random.nextDouble(0.9, 1.1));
        change(next);
    }

    void withdraw() throws IOException {
        Map<MeasurementKey, Double> next = new LinkedHashMap<>(values);
        next.remove(lastMonth(1 + changes++ % Variant.HYDROS));
        change(next);
    }

    /** Undoes a correction or a withdrawal. */
    void takeBack() throws IOException {
        change(before);
    }

    /** Each kind in turn. Those without a readable key are reported under a transactional id of their own. */
    void sendBad(int count) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        String topic = clients.name(Topic.MEASUREMENTS);
        byte[] garbage = "not Avro".getBytes(StandardCharsets.UTF_8);
        for (int number = 0; number < count; number++) {
            Map.Entry<String, ProducerRecord<byte[], byte[]>> next =
                    switch (number % 5) {
                        case 0 -> Map.entry("unknown_entity", record(lastMonth(99), 100));
                        case 1 -> Map.entry("not_finite", record(lastMonth(1), Double.NaN));
                        case 2 -> Map.entry("implausible", record(lastMonth(2), 1e7));
                        case 3 -> Map.entry("too_far_ahead", record(key(3, FIRST_MONTH.plusYears(50)), 100));
                        default -> Map.entry("undecodable", new ProducerRecord<>(topic, garbage, garbage));
                    };
            bad.put(sent + number, next.getKey());
            records.add(next.getValue());
        }
        send(records);
    }

    @Override
    public void close() {
        ClusterClients.close(producer);
    }

    /** The file comes first, so that the caller can watch the roller from the moment at which this returns. */
    private void change(Map<MeasurementKey, Double> next) throws IOException {
        List<String> rows = new ArrayList<>(List.of("hydro_id,start_date,end_date,value_m3s"));
        next.forEach((key, value) ->
                rows.add(key.getHydroId() + "," + key.getStartDate() + "," + key.getEndDate() + "," + value));
        Path file = Files.write(folder.resolve("measured" + states.size() + ".csv"), rows);
        LocalDate through = FIRST_MONTH.plusMonths(months).minusDays(1);
        states.add(known(Outcome.flatten(Variant.BASIN, "--measured", file, "--through", through)));

        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        next.forEach((key, value) -> {
            if (!value.equals(values.get(key))) {
                records.add(record(key, value));
            }
        });
        values.keySet().stream()
                .filter(key -> !next.containsKey(key))
                .forEach(key -> records.add(clients.record(Topic.MEASUREMENTS, key, null)));
        before = values;
        values = next;
        send(records);
    }

    private static Known known(List<String> arguments) {
        Outcome checked = Outcome.of("check", arguments, "--json").succeeded();
        return new Known(arguments, checked.json().get("run").asText());
    }

    private void send(List<ProducerRecord<byte[], byte[]>> records) {
        List<Future<RecordMetadata>> answers =
                records.stream().map(producer::send).toList();
        producer.flush();
        answers.forEach(Parallel::await);
        sent += records.size();
    }

    private ProducerRecord<byte[], byte[]> record(MeasurementKey key, double valueM3s) {
        var own = clients.record(Topic.MEASUREMENTS, key, new MeasurementValue(valueM3s, false));
        return new ProducerRecord<>(own.topic(), own.key(), reframe.apply(own.value()));
    }

    private double usual(int hydro) {
        return history.get(hydro + "," + FIRST_MONTH.plusMonths(months - 1).minusYears(YEARS_BACK));
    }

    private MeasurementKey lastMonth(int hydro) {
        return key(hydro, FIRST_MONTH.plusMonths(months - 1));
    }

    private static MeasurementKey key(int hydro, LocalDate month) {
        return new MeasurementKey(
                STUDY, hydro, month.toString(), month.plusMonths(1).toString());
    }
}
