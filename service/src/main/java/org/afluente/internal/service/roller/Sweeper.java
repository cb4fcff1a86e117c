package org.afluente.internal.service.roller;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Text;
import org.afluente.internal.producer.RunEraser;
import org.afluente.internal.runstore.UnreadableRunException;
import org.afluente.internal.runstore.kafka.ClusterClients;

/** Deletes the runs that a study's rollers published and that no study keeps. */
record Sweeper(ClusterClients clients, StudyRecords records, String study, RollerLog log) {
    /** Returns whether the ledger changed. A failure costs only space, so it holds up no edition. */
    boolean sweep(Ledger ledger) {
        boolean changed = false;
        Set<String> kept = kept();
        for (String run : List.copyOf(ledger.owned)) {
            if (!kept.contains(run)) {
                changed |= delete(run) && ledger.owned.remove(run);
                kept = kept(); // A deletion takes seconds.
            }
        }
        return changed;
    }

    private Set<String> kept() {
        records.refresh();
        return records.studies().stream()
                .flatMap(each -> records.kept(each).stream())
                .collect(Collectors.toSet());
    }

    private boolean delete(String run) {
        try {
            Set<String> pinning = new TreeSet<>();
            new RunEraser(clients, run).erase().pinned().forEach(pinned -> pinning.addAll(pinned.byRuns()));
            pinning.removeAll(records.kept(study));
            if (!pinning.isEmpty()) {
                log.warn(
                        "pinned runs",
                        "run " + run + " is deleted, but its space is pinned behind run " + Text.list(pinning)
                                + ", since Kafka frees only the start of a partition. Give the study a --prefix of its own, or delete those that nobody needs.");
            }
            return true;
        } catch (UnreadableRunException e) {
            return true; // It was noted and never begun, or someone else has deleted it.
        } catch (FailureException e) {
            log.warn("failed deletions", "run " + run + " could not be deleted. " + e.getMessage());
            return false;
        }
    }
}
