package org.afluente.internal.study.inflow;

import java.util.List;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.run.Provenance;

/**
 * The series that the inflow model is fitted to or judged against, laid out by season.
 *
 * @param cycles the keys of the seasons that follow each other, for each cycle
 *
 * @param series by cycle, hydro and period; empty where there is nothing to fit to
 * @param loneStageIds empty unless the stages do not step from season to season. Each then stands alone, and its
 *     index here is its key. Otherwise a key is a season id.
 */
public record FitSample(
        Provenance.Origin origin, List<List<Integer>> cycles, List<double[][]> series, List<Integer> loneStageIds) {
    public boolean byStage() {
        return !loneStageIds.isEmpty();
    }

    public boolean isEmpty() {
        return series.isEmpty();
    }

    /** What the case does not give is fitted, where there is something to fit it to. */
    public boolean fitsStats(CaseData data) {
        return !isEmpty() && data.hydros().stats().isEmpty();
    }

    public boolean fitsTerms(CaseData data) {
        return !isEmpty() && data.inflows().autoregression() == null;
    }

    public boolean fitsAnything(CaseData data) {
        return fitsStats(data) || fitsTerms(data);
    }
}
