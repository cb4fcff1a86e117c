package org.afluente.internal.service.roller;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.avro.EditionKey;
import org.afluente.avro.EditionValue;
import org.afluente.internal.edition.Edition;
import org.afluente.internal.edition.Known;
import org.afluente.internal.edition.Measurements;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.producer.PublishOptions;
import org.afluente.internal.producer.Publisher;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.afluente.internal.schemas.kafka.Topic;
import org.afluente.internal.schemas.registry.RegistryUnavailableException;
import org.afluente.internal.study.Study;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the editions of one study. It takes the study's transactional id, and only then reads the topics. Once
 * fenced it stands by, and takes the id back when work is left undone.
 */
public final class Roller {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(3);
    private static final Duration BETWEEN_RUN_CHECKS = Duration.ofSeconds(5);

    final ClusterClients clients;
    final RollingCase rolling;
    final RollOptions options;
    final RollerLog log;
    /** The codes of the case's own warnings, which the caller has shown. */
    final Set<String> ownFindings;

    /** A run of the study's own that this process began and has not listed. Another roller may have struck it off since. */
    @Nullable
    String unlisted;

    private final Runnable keepTopology;
    private @Nullable Known known;
    private Forecast followed = Forecast.NONE;
    private @Nullable Edition edition;
    private boolean mayReplace;
    private boolean segmentsAreSmall;
    private Duration lastPublication = Duration.ZERO;
    private volatile @Nullable EditionKey announced;

    /** {@code keepTopology} sees to it that one runs, or throws why none does. */
    public Roller(
            ClusterClients clients,
            RollingCase rolling,
            RollOptions options,
            Runnable keepTopology,
            RollerLog.Listener listener) {
        this.clients = clients;
        this.rolling = rolling;
        this.options = options;
        this.keepTopology = keepTopology;
        log = new RollerLog(rolling.name(), listener);
        ownFindings = rolling.own().study().description().findings().stream()
                .map(Finding::code)
                .collect(Collectors.toSet());
        mayReplace = options.replace();
    }

    public RollerLog log() {
        return log;
    }

    /** Whether the study has had the edition that its measurements called for. */
    public boolean hasStarted() {
        return announced != null;
    }

    /**
     * Returns once the edition that the topics call for is listed or, with {@code follow}, when no stage is left. Once it
     * has started, a roller that follows outlasts every failure but the replacement of its case.
     */
    public void run(boolean follow) {
        if (follow) {
            rolling.own().study().expectEndlessDraws();
        }
        boolean standsBy = false;
        try {
            for (boolean done = false; !done; ) {
                try (StudyRecords records = new StudyRecords(clients)) {
                    done = standsBy ? standBy(records, follow) : lead(records, follow);
                    standsBy = false;
                } catch (KafkaException | FailureException | RegistryUnavailableException | UnreadableRunException e) {
                    standsBy = KafkaErrors.isFenced(e);
                    if (!standsBy) {
                        outlast(e instanceof KafkaException ? KafkaErrors.explain(clients.settings(), e) : e, follow);
                    }
                }
            }
        } finally {
            log.flush();
        }
    }

    String caseDigest() {
        return rolling.own().study().description().id() + "-" + rolling.rule().label()
                + (rolling.spread() == 0 ? "" : "-" + Double.toHexString(rolling.spread()));
    }

    /** It is made again only if the forecast, or what it takes from the measurements, has changed. */
    @SuppressWarnings("ReferenceEquality") // A forecast is decoded once, and comparing its values would cost more.
    Edition editionOf(Measurements measurements, Forecast forecast) {
        Known now = rolling.known(measurements);
        if (edition == null || known == null || !now.isSameAs(known) || forecast != followed) {
            edition = rolling.edition(now, forecast);
            followed = forecast;
            known = now;
        }
        return edition;
    }

    void publish(Study study) {
        lastPublication = Publisher.publish(
                        clients, study, PublishOptions.whole(options.threads()).withTopology(keepTopology))
                .elapsed();

        if (options.keep() != null && !segmentsAreSmall) {
            segmentsAreSmall = true;
            try {
                clients.topicAdmin().shrinkSegments(clients.topicAdmin().existing());
            } catch (FailureException e) {
                log.warn(
                        "settings",
                        "segment.bytes could not be lowered, so deleted runs leave the disk later. " + e.getMessage());
            }
        }
    }

    void announce(ListedEdition listed, boolean isNew, List<Integer> awaited) {
        if (!listed.key().equals(announced)) {
            log.listener.edition(listed, isNew, awaited);
            announced = listed.key();
        }
    }

    private void outlast(RuntimeException failure, boolean follow) {
        if (!follow
                || !hasStarted()
                || failure instanceof InterruptException
                || Thread.currentThread().isInterrupted()) {
            throw failure;
        }
        log.failed(String.valueOf(failure.getMessage()));
        KafkaErrors.pause(RETRY_PAUSE);
    }

    private boolean lead(StudyRecords records, boolean follow) {
        // Also before the id is taken, so that a roller which is refused disturbs nobody.
        requireOwnCase(records);
        // This fails on a registry that cannot read the prefix's runs, before anything is written.
        records.refreshRuns(records.ledger(rolling.name()).publishing);
        prepareTopics();
        try (StudyWriter writer = new StudyWriter(clients, rolling.name())) {
            requireOwnCase(records);
            Ledger ledger = records.ledger(rolling.name());
            Optional.ofNullable(unlisted).ifPresent(ledger.owned::add);
            try (Intake intake = caughtUp(records, ledger)) {
                Term term = new Term(this, records, writer, ledger, intake);
                admit(intake);
                intake.rejectThoseTooFarAhead();
                term.settle(true);
                mayReplace = false;
                if (follow) {
                    follow(term, intake);
                }
                announceEnd(intake);
                return true;
            }
        }
    }

    /** A stage that closes, or a forecast, is published as soon as the records pause. All else waits for the end of its burst. */
    private void follow(Term term, Intake intake) {
        Burst burst = new Burst();
        long checkedNanos = System.nanoTime();
        while (!intake.measurements.isOver()) {
            boolean arrived = intake.poll();
            if (arrived) {
                burst.arrived();
            }
            boolean ends = burst.ends();
            boolean closes = (ends || !arrived) && admit(intake);
            boolean checks = !burst.isOpen() && System.nanoTime() - checkedNanos > BETWEEN_RUN_CHECKS.toNanos();
            checkedNanos = checks ? System.nanoTime() : checkedNanos;
            boolean lost = checks && term.hasLostItsRun();
            if (ends) {
                intake.rejectThoseTooFarAhead();
            }
            if (ends || closes || lost || (checks && !intake.otherStudies.isEmpty())) {
                term.settle(lost);
            }
            log.tick();
        }
    }

    /** Returns true if the roller has done, and false if it should take over. */
    private boolean standBy(StudyRecords records, boolean follow) {
        log.working(false, log.status().orElse(null));
        log.warn("changes of roller", "another roller has taken the study, and this one stands by");
        mayReplace = false;
        if (unlisted != null) {
            // Fencing stops the listing, not the publisher, which may have brought back a run that was deleted.
            Ledger own = new Ledger(null);
            own.owned.add(unlisted);
            new Sweeper(clients, records, rolling.name(), log).sweep(own);
            unlisted = null;
        }
        requireOwnCase(records);
        try (Intake intake = caughtUp(records, records.ledger(rolling.name()))) {
            Standby standby = new Standby(intake, lastPublication);
            while (!standby.hasWaitedEnough()) {
                standby.watch();
                admit(intake);
                requireOwnCase(records);
                Optional<ListedEdition> newest = records.newest(rolling.name());
                if (standby.findsNothingLeft(records.ledger(rolling.name()), newest.isPresent())) {
                    newest.ifPresent(listed -> announce(listed, false, intake.measurements.awaited()));
                    if (!follow || intake.measurements.isOver()) {
                        announceEnd(intake);
                        return true;
                    }
                    // The leader may have been a job that has ended, so someone must show the study's metrics.
                    log.working(
                            false,
                            RollerLog.Status.of(
                                    newest.orElseThrow(),
                                    intake.measurements,
                                    editionOf(intake.measurements, intake.forecasts.inForce())));
                }
                log.tick();
            }
            return false;
        }
    }

    /** Returns whether a stage closed or a forecast came. The forecast is judged last, by the stages that are then open. */
    private boolean admit(Intake intake) {
        int before = intake.measurements.closed();
        intake.admit();
        Duration grace = options.grace();
        if (grace != null) {
            intake.measurements.closeHalfMeasured(System.currentTimeMillis() - grace.toMillis());
            intake.admit();
        }
        boolean forecastCame = intake.forecasts.admit(forecast -> intake.measurements.isOver()
                ? List.of()
                : editionOf(intake.measurements, forecast).forecast().flaws());
        return forecastCame || intake.measurements.closed() > before;
    }

    private void announceEnd(Intake intake) {
        if (intake.measurements.isOver()) {
            log.working(false, null);
            log.listener.ended(rolling.name(), intake.measurements.through().orElseThrow());
        }
    }

    private Intake caughtUp(StudyRecords records, Ledger ledger) {
        Intake intake = new Intake(clients, rolling, ledger);
        try {
            if (intake.catchUp()) {
                records.newest(rolling.name())
                        .map(newest -> newest.value().getThrough())
                        .map(LocalDate::parse)
                        .ifPresent(ledger::raiseTo);
                Optional.ofNullable(ledger.through).ifPresent(intake.measurements::closeThrough);
                return intake;
            }
            if (!mayReplace) {
                throw new InputException(
                        clients.name(Topic.MEASUREMENTS),
                        "some of the records that the editions of " + rolling.name() + " were made from are gone",
                        "Send the measurements again, and then roll with --replace. A closed stage that still lacks some is estimated.");
            }
        } catch (RuntimeException e) {
            intake.close();
            throw e;
        }
        intake.close();
        ledger.forgetVerdicts();
        return caughtUp(records, ledger);
    }

    private void requireOwnCase(StudyRecords records) {
        records.refresh();
        Optional<EditionValue> other = records.newest(rolling.name())
                .map(ListedEdition::value)
                .filter(newest -> !newest.getCaseDigest().equals(caseDigest()));
        if (other.isPresent() && !mayReplace) {
            boolean sameHorizon = other.get().getHorizon().equals(rolling.rule().label());
            throw new InputException(
                    rolling.name(),
                    "its editions were made "
                            + (sameHorizon
                                    ? "from other files or flags than these, such as --set or --forecast-spread"
                                    : "with --horizon " + other.get().getHorizon()),
                    "Give the same case and flags, or add --replace to go on from this case.");
        }
    }

    private void prepareTopics() {
        // The topic of forecasts is left to their senders, so that a study without any needs no right to it.
        List<Topic<?, ?>> topics =
                List.of(Topic.MEASUREMENTS, Topic.EDITIONS, Topic.OUTLOOKS, Topic.ROLLERS, Topic.REJECTED);
        topics.forEach(clients.codecs()::register);
        String measurements = clients.name(Topic.MEASUREMENTS);
        int partitions = Objects.requireNonNull(
                        clients.topicAdmin().ensure(topics).get(Topic.MEASUREMENTS))
                .partitions()
                .size();
        if (partitions > 1) {
            throw Intake.severalPartitions(measurements, "measurements", "the roller");
        }
        if (!hasStarted() && clients.topicAdmin().dropsRecords(Topic.MEASUREMENTS)) {
            log.warn(
                    "settings",
                    measurements
                            + " will drop records. Set cleanup.policy=delete, retention.ms=-1 and retention.bytes=-1 on it.");
        }
    }
}
