package org.afluente.internal.edition;

import java.time.LocalDate;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.history.SeasonalRecord;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.Horizon;
import org.afluente.internal.study.inflow.FitSample;

/** Fits a case again, with the closed stages that were measured added to its record. */
final class Refit {
    private Refit() {}

    static RollingCase of(RollingCase rolling, Measurements measurements, int threads) {
        Horizon own = rolling.own().horizon();
        CaseData data = own.data();
        FitSample sample = rolling.own().model().sample();
        if (sample.origin() != Provenance.Origin.FITTED_TO_HISTORY
                || !(sample.fitsAnything(data) || data.correlation() == null)) {
            throw new InputException("--refit", "nothing in the case is fitted to a history", "Leave the flag out.");
        }
        History history = new History(
                data, record -> extended(record, data.stages().get(0).start(), measurements));
        Horizon horizon = Horizon.from(0, data, history, own.options(), own.names());
        return new RollingCase(Fit.prepare(horizon, threads), rolling.rule(), rolling.spread(), threads);
    }

    /** A measured period replaces the record's. The record keeps whole years, and ends with an empty one. */
    private static SeasonalRecord extended(SeasonalRecord record, LocalDate start, Measurements measurements) {
        SeasonCycle cycle = record.cycle();
        LocalDate end = measurements.openStart();
        int periods = Math.max(record.periods(), (end.getYear() + 2) * cycle.size() - record.firstPeriod());
        double[][] values = new double[record.values().length][periods];
        for (int offset = 0; offset < periods; offset++) {
            int period = record.firstPeriod() + offset;
            boolean closed =
                    cycle.end(period).isAfter(start) && !cycle.end(period).isAfter(end);
            double[] measured =
                    closed ? measurements.means(new Gauge.Span(cycle.start(period), cycle.end(period))) : null;
            for (int hydro = 0; hydro < values.length; hydro++) {
                values[hydro][offset] =
                        measured == null || Double.isNaN(measured[hydro]) ? record.at(hydro, period) : measured[hydro];
            }
        }
        return new SeasonalRecord(cycle, record.firstPeriod(), values);
    }
}
