package org.afluente.internal.service.roller;

import java.nio.ByteBuffer;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.edition.forecast.Flaw;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.avro.BadRecordException;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.mapping.Forecasts;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds the forecast that is in force among a study's records on the forecasts topic. Compaction and mirrors change
 * offsets, so the ledger knows a record by its mark.
 */
final class ForecastIntake {

    private record Arrival(long mark, ConsumerRecord<ByteBuffer, ByteBuffer> record) {}

    /** Until the caller has reported them. */
    final List<Rejected> rejected = new ArrayList<>();

    private final ClusterClients clients;
    private final String study;
    private final Ledger ledger;
    private final Consumer<String> doubts;
    private final BiConsumer<String, Boolean> otherStudies;
    private final Deque<Arrival> waiting = new ArrayDeque<>();

    private Forecast inForce = Forecast.NONE;
    private @Nullable Long taken;
    private @Nullable Long judged;
    private @Nullable Long newest;

    /** {@code otherStudies} is told whether another study now has a forecast. */
    ForecastIntake(
            ClusterClients clients,
            String study,
            Ledger ledger,
            Consumer<String> doubts,
            BiConsumer<String, Boolean> otherStudies) {
        this.clients = clients;
        this.study = study;
        this.ledger = ledger;
        this.doubts = doubts;
        this.otherStudies = otherStudies;
        judged = ledger.forecastJudged;
    }

    /** A study that never had a forecast needs no right to that topic. For one that had, the read must fail. */
    boolean isRead() {
        boolean reads = judged != null || clients.topicAdmin().mayRead(Topic.FORECASTS);
        if (!reads) {
            doubts.accept("this roller may not read " + clients.name(Topic.FORECASTS)
                    + ", so it follows no forecast. To use one, ask for that right and start the roller again.");
        }
        return reads;
    }

    /** The same object until another is taken. */
    Forecast inForce() {
        return inForce;
    }

    /** That of the value in force. */
    long checksum() {
        return Integer.toUnsignedLong(Objects.requireNonNull(taken).intValue());
    }

    /** Returns whether the record is the study's. */
    boolean add(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        if (!isOwn(record)) {
            return false;
        }
        if (record.partition() > 0) {
            throw Intake.severalPartitions(record.topic(), "forecasts", "send");
        }
        CRC32 checksum = new CRC32();
        Optional.ofNullable(record.value()).map(ByteBuffer::duplicate).ifPresent(checksum::update);
        long mark = record.timestamp() << Integer.SIZE | checksum.getValue();
        newest = mark;
        waiting.add(new Arrival(mark, record));
        if (newest.equals(ledger.forecastTaken)) {
            // Its verdict stands, whatever has closed since.
            judge(waiting.getLast(), forecast -> List.of());
        }
        if (newest.equals(judged)) {
            waiting.clear();
        }
        return true;
    }

    /** Judges those that wait, in their order. Returns whether there were any. */
    boolean admit(Function<Forecast, List<Flaw>> flaws) {
        boolean any = !waiting.isEmpty();
        for (Arrival arrival = waiting.poll(); arrival != null; arrival = waiting.poll()) {
            judged = arrival.mark;
            ConsumerRecord<ByteBuffer, ByteBuffer> record = arrival.record;
            judge(arrival, flaws)
                    .ifPresent(fault -> rejected.add(Rejected.of(Rejected.NO_NUMBER, study, record, fault)));
        }
        return any;
    }

    /** Whether the forecast that the last edition followed has left the topic, and no later one takes its place. */
    boolean isLost() {
        return ledger.forecastTaken != null && taken == null;
    }

    boolean isAheadOf(Ledger other) {
        return newest != null && !newest.equals(other.forecastJudged);
    }

    void markJudged() {
        ledger.forecastJudged = judged;
        ledger.forecastTaken = inForce.isEmpty() ? null : taken;
    }

    /** Takes it unless it has a fault. */
    private Optional<Fault> judge(Arrival arrival, Function<Forecast, List<Flaw>> flaws) {
        ConsumerRecord<ByteBuffer, ByteBuffer> record = arrival.record;
        try {
            Forecast forecast = record.value() == null
                    ? Forecast.NONE
                    : Forecasts.fromAvro(clients.values(Topic.FORECASTS).decodeView(record.value(), record.headers()));
            Optional<Fault> fault = flaws.apply(forecast).stream().findFirst().map(Flaw::placed);
            if (fault.isEmpty()) {
                inForce = forecast;
                taken = arrival.mark;
            }
            return fault;
        } catch (BadRecordException e) {
            return Optional.of(Intake.undecodable("forecast", e));
        } catch (DateTimeParseException e) {
            return Optional.of(Intake.badDate(e));
        }
    }

    private boolean isOwn(ConsumerRecord<ByteBuffer, ByteBuffer> record) {
        try {
            String named = clients.keys(Topic.FORECASTS)
                    .decodeView(record.key(), record.headers())
                    .getStudy();
            if (!named.equals(study)) {
                otherStudies.accept(named, record.value() != null);
            }
            return named.equals(study);
        } catch (BadRecordException e) {
            doubts.accept("offset " + record.offset() + " of " + record.topic()
                    + " is passed over, since its key names no study: " + e.getMessage());
            return false;
        }
    }
}
