package org.afluente.internal.service.web;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.avro.ForecastStage;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.service.web.RolledStudy.Hydro;
import org.jspecify.annotations.Nullable;

/** The past and the fan of one {@code hydro} or, where that is null, of the sum of all. */
record Outlook(List<Hydro> hydros, @Nullable Hydro hydro, List<Closed> closed, List<Coming> coming) {

    record Closed(
            String startDate,
            String endDate,
            double valueM3s,
            @Nullable Double noise,
            boolean estimated) {}

    /** NaN stands for what the stage does not have. */
    record Coming(
            String startDate,
            String endDate,
            double mean,
            double p5,
            double p25,
            double p50,
            double p75,
            double p95,
            @Nullable Double previousP50,
            double forecastMean,
            double forecastLow,
            double forecastHigh) {}

    /** That of the sum, if the study has no such hydro. */
    static Outlook of(RolledStudy study, @Nullable Integer id) {
        OutlookValue own = id == null ? null : study.hydros().get(id);
        OutlookValue shown = own == null ? study.sum() : own;
        Map<String, ForecastStage> forecasts = new HashMap<>();
        shown.getForecast().forEach(stage -> forecasts.put(stage.getStartDate(), stage));
        ForecastStage none = new ForecastStage("", "", Double.NaN, Double.NaN, Double.NaN);
        return new Outlook(
                study.named(study.hydros().keySet()),
                id == null || own == null ? null : new Hydro(id, own.getName()),
                shown.getClosed().stream()
                        .map(stage -> new Closed(
                                stage.getStartDate(),
                                stage.getEndDate(),
                                stage.getValueM3s(),
                                stage.getNoise(),
                                stage.getEstimated()))
                        .toList(),
                shown.getStages().stream()
                        .map(stage -> {
                            ForecastStage forecast = forecasts.getOrDefault(stage.getStartDate(), none);
                            return new Coming(
                                    stage.getStartDate(),
                                    stage.getEndDate(),
                                    stage.getMean(),
                                    stage.getP05(),
                                    stage.getP25(),
                                    stage.getP50(),
                                    stage.getP75(),
                                    stage.getP95(),
                                    stage.getPreviousP50(),
                                    forecast.getMean(),
                                    forecast.getLow(),
                                    forecast.getHigh());
                        })
                        .toList());
    }
}
