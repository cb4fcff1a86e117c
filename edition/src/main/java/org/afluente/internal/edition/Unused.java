package org.afluente.internal.edition;

import java.util.List;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.Text;

/** Why a row of measurements or of a forecast is not used. */
public enum Unused implements Labelled {
    OPEN("in stages that are not closed"),
    REPLACED("replaced by a later row for the same dates"),
    COVERED("covered by a coarser measurement"),
    TOO_FEW_DAYS("in a stage or lag that the hydro's rows do not cover to 80% and to its end"),
    BEFORE_LAGS("older than the model's lags"),
    FORECAST_EARLY("of the forecast from before the first stage"),
    FORECAST_LATE("of the forecast after the last stage"),
    FORECAST_COVERED("of the forecast covered by a coarser value");

    private final String words;

    Unused(String words) {
        this.words = words;
    }

    /** "2 rows older than the model's lags, first a.csv, row 3". */
    public String describe(List<String> places) {
        return Text.count(places.size(), "row") + " " + words + (places.size() == 1 ? ": " : ", first ")
                + places.get(0);
    }
}
