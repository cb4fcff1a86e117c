package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.afluente.internal.importer.meaning.RecordHints;

/** One file while it is read: what the user said of it, what its format adds, and what the user will be told. */
public final class RecordFile {
    private final RecordHints hints;
    private final boolean alone;
    private final boolean weekly;
    private final Set<String> found = new LinkedHashSet<>();
    private final Set<String> assumed = new LinkedHashSet<>();
    private final Set<String> foundColumns = new HashSet<>();
    private final List<String> gapCodes;
    private List<String> columns;
    private String station;

    /** {@code station} names a plant that the file leaves unnamed, where it is joined with other files. */
    public RecordFile(RecordHints hints, boolean alone, boolean weekly, String station) {
        this.weekly = weekly;
        this.hints = hints;
        this.alone = alone;
        this.station = station;
        gapCodes = new ArrayList<>(hints.missing());
        columns = hints.columns();
    }

    public RecordHints hints() {
        return hints;
    }

    public boolean isForWeeklyStudy() {
        return weekly;
    }

    public void found(String sentence) {
        found.add(sentence);
    }

    public void assumed(String sentence) {
        assumed.add(sentence);
    }

    public Set<String> found() {
        return found;
    }

    public Set<String> assumed() {
        return assumed;
    }

    public String station() {
        return station;
    }

    public void nameStation(String label) {
        station = label;
    }

    public void addGapCodes(List<String> codes) {
        gapCodes.addAll(codes);
    }

    /** Those of {@code --columns}, once only: a format that chooses by them leaves none for the general reader. */
    public List<String> takeColumns() {
        List<String> taken = columns;
        columns = List.of();
        return taken;
    }

    public void markColumn(String wanted) {
        foundColumns.add(wanted);
    }

    public boolean hasColumn(String wanted) {
        return foundColumns.contains(wanted);
    }

    boolean isAlone() {
        return alone;
    }

    List<String> gapCodes() {
        return gapCodes;
    }
}
