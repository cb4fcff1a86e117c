package org.afluente.internal.cli.studies;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.edition.Gauge;
import org.afluente.internal.edition.forecast.Flaw;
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

    /** Refuses, with its row, what the roller would reject, as far as that can be told here. The forecast is not empty. */
    void check(Forecast forecast, Consumer<String> warnings) {
        boolean known = !stages.isEmpty();
        // Without the study's stages, the members can still be held against each other's dates.
        StagedForecast staged = new StagedForecast(
                forecast,
                known
                        ? stages
                        : forecast.entries().stream()
                                .map(Gauge.Span::of)
                                .distinct()
                                .sorted(Comparator.comparing(Gauge.Span::start))
                                .toList(),
                (known
                                ? hydros.stream().map(Entity::id)
                                : forecast.entries().stream().map(Forecast.Entry::hydroId))
                        .collect(Collectors.toSet()));
        for (Flaw flaw : staged.flaws()) {
            if (known || flaw.fault().code() != Fault.Code.PARTIAL_STAGE) {
                throw flaw.refusal();
            }
        }
        if (known && staged.isEmpty()) {
            throw new InputException(
                    staged.unused().values().iterator().next().get(0),
                    "neither this nor any other value lies in the study's stages, from "
                            + stages.get(0).start() + " through "
                            + stages.get(stages.size() - 1).end().minusDays(1),
                    "Check the dates. To take the last forecast back, use --withdraw-forecast.");
        }
        if (known) {
            staged.unused()
                    .forEach((why, places) ->
                            warnings.accept("the newest edition has no use for " + why.describe(places)));
        }
    }
}
