package org.afluente.internal.model.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.YearRange;
import org.jspecify.annotations.Nullable;

/** The inflow record at each resolution that the study's stages use. Each is averaged when first needed. */
public final class History {
    private static final String YEARS_KEY = "estimation.history_years";

    private final CaseData data;
    private final List<Finding> findings = new ArrayList<>();
    private final Map<SeasonCycle, SeasonalRecord> averaged = new HashMap<>();
    private final Map<SeasonCycle, SeasonalRecord> records = new HashMap<>();
    private final @Nullable YearRange fittedYears;
    private final UnaryOperator<SeasonalRecord> additions;

    public History(CaseData data) {
        this(data, UnaryOperator.identity());
    }

    /** {@code additions} gives each resolution's record the values that the case's files lack. */
    public History(CaseData data, UnaryOperator<SeasonalRecord> additions) {
        this.data = data;
        this.additions = additions;
        YearRange years = data.settings().estimation().historyYears();
        fittedYears = isFitted(data) ? years : null;
        if (years != null && fittedYears == null) {
            findings.add(new Finding(
                    "history-years-unused",
                    data.placeOf(YEARS_KEY) + " is not used: nothing in the case is fitted to a history"));
        }
    }

    public boolean isEmpty() {
        return isEmpty(data);
    }

    /** What is amiss in the record, once it has been averaged. */
    public synchronized List<Finding> findings() {
        return List.copyOf(findings);
    }

    public synchronized SeasonalRecord by(SeasonCycle cycle) {
        return records.computeIfAbsent(cycle, key -> additions.apply(averaged(cycle)));
    }

    /**
     * What a model is fitted to: the periods of {@link #by}, with gaps outside {@code estimation.history_years}. The
     * additions are no part of the case's history, and so count in any year.
     */
    public synchronized SeasonalRecord fitted(SeasonCycle cycle) {
        if (fittedYears == null) {
            return by(cycle);
        }
        SeasonalRecord whole = averaged(cycle);
        whole.years().ifPresent(onRecord -> requireWithin(fittedYears, onRecord));
        return additions.apply(whole.within(fittedYears));
    }

    private SeasonalRecord averaged(SeasonCycle cycle) {
        // A second resolution would only repeat the first one's warnings.
        List<Finding> sink = averaged.isEmpty() ? findings : new ArrayList<>();
        return averaged.computeIfAbsent(cycle, key -> SeasonalRecord.of(data, cycle, sink));
    }

    private void requireWithin(YearRange asked, YearRange onRecord) {
        if (!onRecord.contains(asked.from()) || !onRecord.contains(asked.to())) {
            throw new InputException(
                    data.placeOf(YEARS_KEY),
                    "the range " + asked.describe() + " reaches beyond " + data.nameOf(CaseFile.INFLOW_HISTORY)
                            + ", whose years are " + onRecord.describe(),
                    "Narrow it to those years, or remove the key to fit them all.");
        }
    }

    private static boolean isEmpty(CaseData data) {
        return data.inflows().history().stream().allMatch(series -> series.startDays().length == 0);
    }

    private static boolean isFitted(CaseData data) {
        return !isEmpty(data)
                && (data.hydros().stats().isEmpty()
                        || data.inflows().autoregression() == null
                        || data.settings().estimation().correlation() == CorrelationBasis.FLOWS);
    }
}
