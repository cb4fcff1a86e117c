package org.afluente.internal.service.web;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.afluente.avro.EditionForecast;
import org.afluente.avro.EditionValue;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.service.web.RolledStudy.Hydro;
import org.jspecify.annotations.Nullable;

/** One sheet of a study's {@code total} editions, newest first. */
record History(List<Edition> editions, int total, int perSheet) {
    private static final int PER_SHEET = 24;

    /**
     * @param number counts the study's editions from 1
     * @param status that of its run
     * @param estimated in any closed stage
     * @param forecast the one that it follows, in words
     */
    record Edition(
            int number,
            String startDate,
            int revision,
            String run,
            String status,
            long publishedAtMs,
            String horizon,
            List<String> causes,
            List<Hydro> estimated,
            @Nullable String forecast,
            List<Finding> warnings,
            String export) {

        static Edition of(RolledStudy study, int number, @Nullable Runs runs) {
            ListedEdition listed = study.editions().get(number - 1);
            EditionValue value = listed.value();
            String run = Text.shellWord(listed.run());
            return new Edition(
                    number,
                    listed.key().getStartDate(),
                    listed.key().getRevision(),
                    listed.run(),
                    runs == null ? Runs.UNCHECKED : runs.statusOf(listed.run()),
                    value.getPublishedAtMs(),
                    value.getHorizon(),
                    listed.causes(ids -> corrected(ids, value.getEstimated(), study)),
                    study.named(value.getEstimated()),
                    Optional.ofNullable(value.getForecast())
                            .map(own -> words(own, study))
                            .orElse(null),
                    listed.warnings(),
                    "afluente export " + run + " --out " + run);
        }

        /** A correction of one hydro also moves the estimates of others. */
        private static String corrected(List<Integer> ids, List<Integer> estimated, RolledStudy study) {
            List<Integer> measured =
                    ids.stream().filter(id -> !estimated.contains(id)).toList();
            List<Integer> moved = ids.stream().filter(estimated::contains).toList();
            return measured.isEmpty() || moved.isEmpty()
                    ? study.names(ids)
                    : study.names(measured) + "; new estimates for " + study.names(moved);
        }

        private static String words(EditionForecast forecast, RolledStudy study) {
            return ListedEdition.forecastWords(
                    forecast.getMembers(), study.names(forecast.getHydros()), forecast.getThrough());
        }
    }

    /** From the edition with the number {@code from}, or else from the newest. */
    static History of(RolledStudy study, @Nullable Integer from, @Nullable Runs runs) {
        int total = study.editions().size();
        int first = from == null || from < 1 ? total : Math.min(from, total);
        return new History(
                IntStream.iterate(first, number -> number > 0, number -> number - 1)
                        .limit(PER_SHEET)
                        .mapToObj(number -> Edition.of(study, number, runs))
                        .toList(),
                total,
                PER_SHEET);
    }
}
