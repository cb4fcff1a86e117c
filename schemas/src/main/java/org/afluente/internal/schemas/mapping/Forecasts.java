package org.afluente.internal.schemas.mapping;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.afluente.avro.ForecastEntry;
import org.afluente.avro.ForecastValue;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.schemas.avro.Doubles;

/** Between a forecast and its record on the forecasts topic. */
public final class Forecasts {

    private Forecasts() {}

    public static ForecastValue toAvro(Forecast forecast) {
        return new ForecastValue(
                forecast.members(),
                forecast.entries().stream()
                        // So that a file gives the same record in any order of its rows.
                        .sorted(Comparator.comparingInt(Forecast.Entry::hydroId)
                                .thenComparing(Forecast.Entry::start)
                                .thenComparing(Forecast.Entry::end))
                        .map(entry -> new ForecastEntry(
                                entry.hydroId(),
                                entry.start().toString(),
                                entry.end().toString(),
                                Doubles.of(entry.valuesM3s())))
                        .toList());
    }

    /** Throws DateTimeParseException. */
    public static Forecast fromAvro(ForecastValue value) {
        List<Forecast.Entry> entries = new ArrayList<>();
        for (ForecastEntry entry : value.getEntries()) {
            int index = entries.size();
            entries.add(new Forecast.Entry(
                    entry.getHydroId(),
                    LocalDate.parse(entry.getStartDate()),
                    LocalDate.parse(entry.getEndDate()),
                    Doubles.array(entry.getValuesM3s()),
                    member -> "entry " + index + " of the forecast"));
        }
        return new Forecast(value.getMembers(), entries);
    }
}
