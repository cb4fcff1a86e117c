package org.afluente.consumer;

import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.study.ListedEdition;
import org.jspecify.annotations.Nullable;

/** The run of a study as of some measurements. Immutable. It stays listed after its run is deleted. */
public final class Edition {
    private final ListedEdition listed;
    private final LocalDate startDate;
    private final Optional<LocalDate> through;

    Edition(ListedEdition listed) {
        this.listed = listed;
        startDate = date(listed.key().getStartDate());
        through = Optional.ofNullable(listed.value().getThrough()).map(this::date);
    }

    public String study() {
        return listed.study();
    }

    /** The id to give {@link Afluente#open(String)}. Two revisions may share one. */
    public String run() {
        return listed.run();
    }

    /** The first day of its first stage. */
    public LocalDate startDate() {
        return startDate;
    }

    /** Counts the editions with this start date, from 0. */
    public int revision() {
        return listed.key().getRevision();
    }

    /** The run of the edition before this one; empty for the first. */
    public Optional<String> parent() {
        return Optional.ofNullable(listed.value().getParent());
    }

    /** Ids of the hydros whose inflow is estimated in some closed stage, ascending. */
    public List<Integer> estimated() {
        return List.copyOf(listed.value().getEstimated());
    }

    /**
     * What changed since the parent: {@code closed} (stages), {@code corrected} (measurements), {@code forecast} or {@code case}. Later
     * releases may add words.
     */
    public List<String> changes() {
        return List.copyOf(listed.value().getChanges());
    }

    /** Ids of the hydros with another value than before in one of the last 24 closed stages, ascending. */
    public List<Integer> corrected() {
        return List.copyOf(listed.value().getCorrected());
    }

    /** The last day of the last closed stage; empty if none is closed. */
    public Optional<LocalDate> through() {
        return through;
    }

    /** On its measurements, for people, such as a likely slip of the unit. Those that an earlier start date gave are left out. */
    public List<String> warnings() {
        return listed.value().getWarnings().stream()
                .map(warning -> warning.getMessage())
                .toList();
    }

    public Instant publishedAt() {
        return Instant.ofEpochMilli(listed.value().getPublishedAtMs());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Edition edition && listed.equals(edition.listed);
    }

    @Override
    public int hashCode() {
        return listed.hashCode();
    }

    @Override
    public String toString() {
        return study() + " from " + startDate + ", revision " + revision() + ": run " + run();
    }

    private LocalDate date(String text) {
        try {
            return LocalDate.parse(text);
        } catch (DateTimeParseException e) {
            throw new FailureException(
                    "An edition of " + study() + " has '" + Text.masked(text)
                            + "' for a date. Check what else writes to the editions topic.",
                    e);
        }
    }
}
