package org.afluente.internal.cli.studies;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.edition.Gauge;
import org.afluente.internal.edition.forecast.StagedForecast;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.calendar.DatePeriod;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Forecast;

/**
 * What a sender learns of a study from its outlooks. All is empty until a roller has published it.
 *
 * @param stages those of its newest edition
 */
record PublishedStudy(List<Entity> hydros, Optional<DatePeriod> period, List<Gauge.Span> stages) {

    static PublishedStudy of(String study, Map<OutlookKey, OutlookValue> outlooks) {
        Optional<OutlookValue> sum = Optional.ofNullable(outlooks.get(new OutlookKey(study, null)));
        return new PublishedStudy(
                outlooks.entrySet().stream()
                        .filter(each -> each.getKey().getStudy().equals(study)
                                && each.getKey().getHydroId() != null)
                        .map(each -> new Entity(
                                EntityClass.INFLOW,
                                each.getKey().getHydroId(),
                                each.getValue().getName(),
                                0))
                        .toList(),
                sum.map(OutlookValue::getPeriod).flatMap(label -> Labelled.parse(DatePeriod.class, label)),
                sum.stream()
                        .flatMap(outlook -> outlook.getStages().stream())
                        .map(stage -> new Gauge.Span(
                                LocalDate.parse(stage.getStartDate()), LocalDate.parse(stage.getEndDate())))
                        .toList());
    }

    /** Refuses, with its row, what the roller would reject, as far as that can be told here. */
    void check(Forecast forecast, Consumer<String> warnings) {
        if (stages.isEmpty()) {
            checkAlone(forecast);
            return;
        }
        StagedForecast staged = new StagedForecast(
                forecast, stages, hydros.stream().map(Entity::id).collect(Collectors.toSet()));
        if (!staged.flaws().isEmpty()) {
            throw staged.flaws().get(0).refusal();
        }
        if (staged.isEmpty()) {
            throw new InputException(
                    staged.unused().values().iterator().next().get(0),
                    "neither this nor any other value lies in the study's stages, from "
                            + stages.get(0).start() + " through "
                            + stages.get(stages.size() - 1).end().minusDays(1),
                    "Check the dates. To take the last forecast back, use --withdraw-forecast.");
        }
        staged.unused()
                .forEach((why, places) -> warnings.accept("the newest edition has no use for " + why.describe(places)));
    }

    /** Weeks or months that do not overlap can stand in for the study's stages, to hold the members against each other. */
    private static void checkAlone(Forecast forecast) {
        List<Gauge.Span> spans = forecast.entries().stream()
                .map(Gauge.Span::of)
                .distinct()
                .sorted(Comparator.comparing(Gauge.Span::start))
                .toList();
        if (spans.stream()
                .allMatch(span -> span.days() >= 7
                        && spans.stream().filter(span::overlaps).count() == 1)) {
            Set<Integer> ids =
                    forecast.entries().stream().map(Forecast.Entry::hydroId).collect(Collectors.toSet());
            new StagedForecast(forecast, spans, ids)
                    .flaws().stream().findFirst().ifPresent(flaw -> {
                        throw flaw.refusal();
                    });
        }
    }
}
