package org.afluente.internal.cli.studies;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.afluente.avro.EditionValue;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.ForecastRow;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.study.ListedEdition;
import org.jspecify.annotations.Nullable;

/**
 * What {@code editions} and {@code roll} say of an edition.
 *
 * @param status that of its run: complete, incomplete, expired or deleted
 * @param awaited the hydros that its first stage waits for; empty but for the newest
 */
public record EditionRow(
        String study,
        String run,
        String startDate,
        int revision,
        @Nullable String parent,
        List<Integer> estimated,
        List<String> changes,
        List<Integer> corrected,
        @Nullable String through,
        String horizon,
        String publishedAt,
        String status,
        List<Integer> awaited,
        List<Finding> warnings,
        @Nullable ForecastRow forecast,
        @JsonIgnore List<String> causes) {

    public static EditionRow of(ListedEdition edition, String status, List<Integer> awaited) {
        EditionValue value = edition.value();
        return new EditionRow(
                edition.study(),
                edition.run(),
                edition.key().getStartDate(),
                edition.key().getRevision(),
                value.getParent(),
                value.getEstimated(),
                value.getChanges(),
                value.getCorrected(),
                value.getThrough(),
                value.getHorizon(),
                Instant.ofEpochMilli(value.getPublishedAtMs())
                        .truncatedTo(ChronoUnit.SECONDS)
                        .toString(),
                status,
                awaited,
                edition.warnings(),
                Optional.ofNullable(value.getForecast())
                        .map(own -> new ForecastRow(own.getMembers(), own.getHydros(), own.getThrough()))
                        .orElse(null),
                edition.causes(Terminal::hydros));
    }

    /** What changed, what is forecast or estimated, and how many warnings there are. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>(causes);
        if (forecast != null) {
            notes.add("follows " + forecast.words());
        }
        if (!estimated.isEmpty()) {
            notes.add("estimated " + Terminal.hydros(estimated));
        }
        if (!warnings.isEmpty()) {
            notes.add(Text.count(warnings.size(), "warning"));
        }
        return notes;
    }
}
