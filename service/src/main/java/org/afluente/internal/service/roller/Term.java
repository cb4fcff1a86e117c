package org.afluente.internal.service.roller;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.avro.EditionForecast;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.avro.EditionWarning;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.edition.Edition;
import org.afluente.internal.edition.Measurements;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.edition.forecast.FollowedForecast;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Parallel;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A roller's work from when it takes the study's transactional id until it loses it. It starts from what Kafka holds. */
final class Term {
    private static final int MOST_WARNINGS = 200;

    private final Roller roller;
    private final ClusterClients clients;
    private final RollingCase rolling;
    private final RollerLog log;
    private final StudyRecords records;
    private final StudyWriter writer;
    private final Ledger ledger;
    private final Intake intake;
    private final Outlooks outlooks;
    private @Nullable String newestRun;

    Term(Roller roller, StudyRecords records, StudyWriter writer, Ledger ledger, Intake intake) {
        this.roller = roller;
        this.records = records;
        this.writer = writer;
        this.ledger = ledger;
        this.intake = intake;
        clients = roller.clients;
        rolling = roller.rolling;
        log = roller.log;
        outlooks = new Outlooks(
                rolling,
                LatestValues.read(clients, Topic.OUTLOOKS, key -> key.getStudy().equals(rolling.name())));
    }

    /**
     * Reports the bad records, and publishes the edition that the others call for unless it is the newest.
     *
     * @param checksRun whether to make sure that the newest edition's run is whole
     */
    void settle(boolean checksRun) {
        if (intake.forecasts.isLost()) {
            log.warn(
                    "lost forecasts",
                    "the forecast that was in force is gone from " + clients.name(Topic.FORECASTS)
                            + ", so the editions follow none. Send it again.");
        }
        new BadRecords(clients, records, log).report(intake, writer, ledger);
        Measurements measurements = intake.measurements;
        if (measurements.isOver()) {
            commit(null, outlooks.replaceWith(outlooks.awaitingNone(), clients));
            sweep();
            return;
        }
        Edition current = roller.editionOf(measurements, intake.forecasts.inForce());
        newestRun = current.run().id();
        @Nullable ListedEdition newest = records.newest(rolling.name()).orElse(null);
        boolean isNew = newest == null
                || !newest.run().equals(current.run().id())
                || newest.value().getEstimatesDigest() != current.estimatesDigest()
                || !newest.value().getCaseDigest().equals(roller.caseDigest());
        List<Integer> awaited = measurements.awaited();

        // The outlooks are drawn while the publisher waits for Kafka.
        FutureTask<Map<OutlookKey, OutlookValue>> drawing =
                new FutureTask<>(() -> outlooks.of(current, isNew, awaited));
        ExecutorService thread = Parallel.pool(1);
        thread.execute(drawing);
        thread.shutdown();
        if (isNew || checksRun) {
            publish(current);
        }
        Map<OutlookKey, OutlookValue> drawn = Parallel.await(drawing);
        ListedEdition listed = newest != null && !isNew ? newest : listing(current, newest, outlooks.corrected(drawn));
        List<ProducerRecord<byte[], byte[]>> batch = new ArrayList<>(outlooks.replaceWith(drawn, clients));
        if (isNew) {
            batch.add(clients.record(Topic.EDITIONS, listed.key(), listed.value()));
        }
        commit(null, batch);
        roller.unlisted = null;

        log.working(true, RollerLog.Status.of(listed, measurements, current));
        log.warnOf(Stream.concat(
                        current.run().findings().stream()
                                .filter(finding -> !roller.ownFindings.contains(finding.code())),
                        current.warnings().stream())
                .toList());
        roller.announce(listed, isNew, awaited);
        if (isNew || checksRun) {
            sweep();
        }
    }

    /** Whether someone has deleted the run of the newest edition. */
    boolean hasLostItsRun() {
        return newestRun != null && records.seemsDeleted(newestRun) && !records.hasManifest(newestRun, null);
    }

    /** The run is noted first, so that whoever comes after a kill finishes or deletes it. */
    private void publish(Edition current) {
        String run = current.run().id();
        String begun = ledger.publishing;
        if (!records.hasManifest(run, begun)) {
            ledger.owned.add(run);
        }
        commit(run, List.of());
        roller.unlisted = ledger.owned.contains(run) ? run : null;
        if (begun != null && !begun.equals(run)) {
            sweep(); // First, or its open transactions would hold up this run.
        }
        try {
            roller.publish(current.study());
        } catch (FailureException e) {
            // Kafka answers, so a roller that took over may have deleted the run. A commit shows if this one is fenced.
            if (e.getCause() == null) {
                writer.commit(ledger, List.of());
            }
            throw e;
        }
    }

    private void sweep() {
        if (new Sweeper(clients, records, rolling.name(), log).sweep(ledger)) {
            writer.commit(ledger, List.of());
        }
    }

    private void commit(@Nullable String publishing, List<ProducerRecord<byte[], byte[]>> batch) {
        intake.markJudged();
        intake.measurements.through().ifPresent(ledger::raiseTo);
        ledger.publishing = publishing;
        ledger.keep = roller.options.keep();
        // A forecast's verdict enters the ledger with its report, so that each is made once.
        List<Rejected> rejected = intake.forecasts.rejected;
        writer.commit(
                ledger,
                Stream.concat(batch.stream(), rejected.stream().map(record -> record.report(clients)))
                        .toList());
        rejected.forEach(log::rejected);
        rejected.clear();
    }

    private ListedEdition listing(Edition current, @Nullable ListedEdition parent, List<Integer> corrected) {
        String start = current.start().toString();
        int revision = (int) records.editions(rolling.name()).stream()
                .filter(each -> each.key().getStartDate().equals(start))
                .count();
        FollowedForecast followed = current.forecast();
        EditionForecast forecast = followed.isEmpty()
                ? null
                : new EditionForecast(
                        followed.members(),
                        followed.hydroIds(),
                        followed.through().toString(),
                        intake.forecasts.checksum());
        List<String> changes = new ArrayList<>();
        if (parent != null) {
            boolean closed = !parent.key().getStartDate().equals(start);
            boolean replaced = !parent.value().getCaseDigest().equals(roller.caseDigest());
            boolean forecasts =
                    !checksum(forecast).equals(checksum(parent.value().getForecast()));
            changes.addAll(closed ? List.of("closed") : List.of());
            changes.addAll(
                    !corrected.isEmpty() || !(closed || replaced || forecasts) ? List.of("corrected") : List.of());
            changes.addAll(forecasts ? List.of("forecast") : List.of());
            changes.addAll(replaced ? List.of("case") : List.of());
        }
        return new ListedEdition(
                new EditionKey(rolling.name(), start, revision),
                new EditionValue(
                        current.run().id(),
                        parent == null ? null : parent.run(),
                        changes,
                        corrected,
                        current.estimated(),
                        current.estimatesDigest(),
                        intake.measurements.through().map(LocalDate::toString).orElse(null),
                        rolling.rule().label(),
                        roller.caseDigest(),
                        System.currentTimeMillis(),
                        warnings(current),
                        forecast));
    }

    private static Optional<Long> checksum(@Nullable EditionForecast forecast) {
        return Optional.ofNullable(forecast).map(EditionForecast::getChecksum);
    }

    /** A flood of years ago is still in the edition's past, and would bury what is new. */
    private List<EditionWarning> warnings(Edition current) {
        Set<EditionWarning> given = records.editions(rolling.name()).stream()
                .filter(each ->
                        !each.key().getStartDate().equals(current.start().toString()))
                .flatMap(each -> each.value().getWarnings().stream())
                .collect(Collectors.toSet());
        return current.warnings().stream()
                .map(finding -> new EditionWarning(finding.code(), finding.message(), finding.hydroId()))
                .filter(warning -> !given.contains(warning))
                .limit(MOST_WARNINGS)
                .toList();
    }
}
