package org.afluente.internal.service.roller;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.KafkaErrors;
import org.apache.kafka.common.KafkaException;

/** Puts each bad measurement on the rejected topic once, and warns of those that are sound and may not count. */
record BadRecords(ClusterClients clients, StudyRecords records, RollerLog log) {
    private static final int REJECTIONS_PER_COMMIT = 2_000;

    void report(Intake intake, StudyWriter writer, Ledger ledger) {
        rejectNameless(intake, ledger);
        reject(intake.rejected, writer, ledger);
        intake.rejected.clear();
        intake.doubts.forEach(doubt -> log.warn("doubtful records", doubt));
        intake.doubts.clear();
        if (!intake.otherStudies.isEmpty()) {
            records.refresh(); // Their roller may have started since.
        }
        intake.otherStudies.removeAll(records.studies());
        intake.otherStudies.forEach(other -> log.warn(
                "unknown studies",
                "there are measurements or a forecast for the study '" + other
                        + "', which has no roller. They wait for one."));
        intake.otherStudies.clear();
    }

    /** Every study's roller meets these, so they have a ledger and a transactional id of their own. */
    private void rejectNameless(Intake intake, Ledger ledger) {
        while (!intake.nameless.isEmpty()) {
            try (StudyWriter shared = new StudyWriter(clients, Ledger.NO_STUDY)) {
                records.refresh();
                reject(intake.nameless, shared, records.ledger(Ledger.NO_STUDY));
                intake.nameless.forEach(record -> ledger.rejected.set(record.number()));
                intake.nameless.clear();
            } catch (KafkaException e) {
                if (!KafkaErrors.isFenced(e)) {
                    throw e;
                }
                KafkaErrors.pause(Duration.ofMillis(ThreadLocalRandom.current().nextLong(200, 1_000)));
            }
        }
    }

    private void reject(List<Rejected> all, StudyWriter by, Ledger into) {
        List<Rejected> unreported = all.stream()
                .filter(record -> !into.rejected.get(record.number()))
                .toList();
        for (int from = 0; from < unreported.size(); from += REJECTIONS_PER_COMMIT) {
            List<Rejected> some = unreported.subList(from, Math.min(unreported.size(), from + REJECTIONS_PER_COMMIT));
            some.forEach(record -> into.rejected.set(record.number()));
            by.commit(into, some.stream().map(record -> record.report(clients)).toList());
            some.forEach(log::rejected);
        }
    }
}
