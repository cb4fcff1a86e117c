package org.afluente.internal.model.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.calendar.SeasonCycle;
import org.afluente.internal.model.input.CaseData;

/** The inflow record at each resolution that the study's stages use. Each is averaged when first needed. */
public final class History {
    private final CaseData data;
    private final List<Finding> findings = new ArrayList<>();
    private final Map<SeasonCycle, SeasonalRecord> records = new HashMap<>();

    private final UnaryOperator<SeasonalRecord> additions;

    public History(CaseData data) {
        this(data, UnaryOperator.identity());
    }

    /** {@code additions} gives each resolution's record the values that the case's files lack. */
    public History(CaseData data, UnaryOperator<SeasonalRecord> additions) {
        this.data = data;
        this.additions = additions;
    }

    public boolean isEmpty() {
        return data.inflows().history().stream().allMatch(series -> series.startDays().length == 0);
    }

    /** What is amiss in the record, once it has been averaged. */
    public synchronized List<Finding> findings() {
        return List.copyOf(findings);
    }

    public synchronized SeasonalRecord by(SeasonCycle cycle) {
        // A second resolution would only repeat the first one's warnings.
        List<Finding> sink = records.isEmpty() ? findings : new ArrayList<>();
        return records.computeIfAbsent(cycle, key -> additions.apply(SeasonalRecord.of(data, cycle, sink)));
    }
}
