package org.afluente.internal.service.roller;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.edition.Judge;
import org.afluente.internal.edition.Measurements;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.kafka.LogTail;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads the measurements and forecasts topics from their start, and judges one study's measurements that have no verdict yet. */
final class Intake implements AutoCloseable {
    private static final int MOST_OTHER_STUDIES = 100;

    /** {@code checksum} is that of the records before it. */
    private record Arrival(
            int number, long checksum, Measurement measurement, ConsumerRecord<ByteBuffer, ByteBuffer> record) {}

    final Measurements measurements;
    final ForecastIntake forecasts;
    /** Those of the study, and those that name none, until the caller has reported them. */
    final List<Rejected> rejected = new ArrayList<>();

    final List<Rejected> nameless = new ArrayList<>();
    final Set<String> otherStudies = new TreeSet<>();
    /** On those that were taken, and may not count as their sender meant. */
    final List<String> doubts = new ArrayList<>();

    private final ClusterClients clients;
    private final RollingCase rolling;
    private final Ledger ledger;
    private final LogTail tail;
    private final CRC32 checksum = new CRC32();
    private List<Arrival> waiting = new ArrayList<>();
    private int count;
    private int endOfOwn;
    private boolean forecastArrived;
    private boolean matchesLedger;
    private @Nullable String unreadable;

    Intake(ClusterClients clients, RollingCase rolling, Ledger ledger) {
        this.clients = clients;
        this.rolling = rolling;
        this.ledger = ledger;
        measurements = rolling.newMeasurements();
        matchesLedger = ledger.judged == 0;
        forecasts = new ForecastIntake(clients, rolling.name(), ledger, doubts::add, this::noteOther);
        tail = clients.tail(
                forecasts.isRead() ? List.of(Topic.MEASUREMENTS, Topic.FORECASTS) : List.of(Topic.MEASUREMENTS));
    }

    /** Returns whether the topic still starts with the records that the ledger's verdicts are about. */
    boolean catchUp() {
        tail.catchUp(this::add, () -> {});
        if (matchesLedger && unreadable != null) {
            throw new FailureException(unreadable + " Name the schema registry that it was written with.");
        }
        return matchesLedger;
    }

    /** Returns whether a record came that is this roller's to judge. */
    boolean poll() {
        int before = endOfOwn;
        forecastArrived = false;
        tail.poll(this::add);
        return endOfOwn > before || forecastArrived;
    }

    /** Whether a record has come that this ledger has no verdict on. */
    boolean isAheadOf(Ledger other) {
        return endOfOwn > other.judged || forecasts.isAheadOf(other);
    }

    /** Takes what has come, but for those that are too far ahead. They wait, as what closes the stages between may follow. */
    void admit() {
        waiting = new ArrayList<>(measurements.admit(waiting, Arrival::measurement, arrival -> {
            take(arrival.measurement, arrival.record);
            if (arrival.record.value() != null) {
                doubtOn(arrival.measurement).ifPresent(doubts::add);
            }
        }));
    }

    private Optional<String> doubtOn(Measurement measurement) {
        return rolling.isBeforeLags(measurement)
                ? Optional.of("the measurement of hydro " + measurement.hydroId() + " from " + measurement.start()
                        + " is older than the model's lags, and is not used")
                : measurement.doubtOnEnd();
    }

    void rejectThoseTooFarAhead() {
        waiting.forEach(arrival -> rejected.add(Rejected.of(
                arrival.number, rolling.name(), arrival.record, measurements.tooFarAhead(arrival.measurement))));
        waiting.clear();
    }

    /** Enters in the ledger how far the verdicts reach. */
    void markJudged() {
        ledger.judged = waiting.isEmpty() ? count : waiting.get(0).number;
        ledger.judgedChecksum = waiting.isEmpty() ? checksum.getValue() : waiting.get(0).checksum;
        forecasts.markJudged();
    }

    @Override
    public void close() {
        tail.close();
    }

    private void add(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (record.topic().equals(clients.name(Topic.FORECASTS))) {
            forecastArrived |= forecasts.add(record);
            return;
        }
        if (!ledger.rejected.get(count)) {
            read(record);
        }
        Stream.of(record.key(), record.value())
                .filter(Objects::nonNull)
                .forEach(bytes -> checksum.update(bytes.duplicate()));
        if (++count == ledger.judged) {
            matchesLedger = checksum.getValue() == ledger.judgedChecksum;
        }
    }

    private void read(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (record.key() == null) {
            reject(
                    false,
                    record,
                    Fault.Code.NULL_KEY.because(
                            "the record has no key", "Name the study, the hydro and the dates in a MeasurementKey."));
            return;
        }
        MeasurementKey key = null;
        try {
            key = clients.keys(Topic.MEASUREMENTS).decodeView(record.key(), record.headers());
            if (key.getStudy().equals(rolling.name())) {
                MeasurementValue value = record.value() == null
                        ? new MeasurementValue(0.0, false)
                        : clients.values(Topic.MEASUREMENTS).decodeView(record.value(), record.headers());
                judge(
                        new Measurement(
                                key.getHydroId(),
                                LocalDate.parse(key.getStartDate()),
                                LocalDate.parse(key.getEndDate()),
                                value.getValueM3s(),
                                value.getConfirmed()),
                        record);
            } else if (count >= ledger.judged) {
                noteOther(key.getStudy(), true);
            }
        } catch (BadRecordException e) {
            reject(key != null, record, undecodable(key == null ? "key" : "value", e));
        } catch (DateTimeParseException e) {
            reject(true, record, badDate(e));
        }
    }

    private void noteOther(String study, boolean waits) {
        if (!waits) {
            otherStudies.remove(study);
        } else if (otherStudies.size() < MOST_OTHER_STUDIES) {
            otherStudies.add(study);
        }
    }

    private void judge(Measurement measurement, ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        Judge judge = rolling.judge();
        if (count < ledger.judged) {
            // Its verdict stands, but a case that replaced the one which gave it may lack the hydro.
            if (judge.ofKey(measurement).isEmpty()) {
                take(measurement, record);
            }
            return;
        }
        Optional<Fault> fault = record.value() == null ? judge.ofKey(measurement) : judge.of(measurement);
        if (fault.isPresent()) {
            reject(true, record, fault.get());
        } else {
            waiting.add(new Arrival(count, checksum.getValue(), measurement, record));
            endOfOwn = count + 1;
        }
    }

    private void take(Measurement measurement, ConsumerRecord<?, ?> record) {
        if (record.value() == null) {
            measurements.withdraw(measurement);
        } else {
            measurements.put(measurement, record.timestamp());
        }
    }

    private void reject(boolean namesStudy, ConsumerRecord<ByteBuffer, ByteBuffer> record, Fault fault) {
        if (count < ledger.judged) {
            unreadable = "Offset " + record.offset() + " of " + record.topic() + " was read before, but now "
                    + fault.problem() + ".";
            return;
        }
        (namesStudy ? rejected : nameless).add(Rejected.of(count, namesStudy ? rolling.name() : null, record, fault));
        endOfOwn = count + 1;
    }

    static InputException severalPartitions(String topic, String records, String creator) {
        return new InputException(
                topic,
                "it has several partitions, so it does not say which of two " + records + " is the later",
                "Create it again with one, or let " + creator + " create it.");
    }

    static Fault undecodable(String part, BadRecordException e) {
        return Fault.Code.UNDECODABLE.because(
                "the " + part + " cannot be decoded: " + e.getMessage(),
                "Write it as Avro, with this cluster's schema registry.");
    }

    static Fault badDate(DateTimeParseException e) {
        return Fault.Code.BAD_DATES.because("'" + e.getParsedString() + "' is not a date", "Write it as yyyy-mm-dd.");
    }
}
