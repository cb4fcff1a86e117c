package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.text.TypedText;

/** One file while it is read: what the user said of it, what its format adds, and what the user will be told. */
public final class RecordFile {
    public final RecordHints hints;
    public final boolean forWeeklyStudy;
    public final Notes notes = new Notes();

    /** What its format leaves unsaid, in the words of a comment, such as "Unit: ft3/s". */
    public final List<String> implied = new ArrayList<>();

    public final List<String> gapCodes;
    public boolean columnsChosen; // Whether a format has used --columns, which leaves none for the general reader.

    /** The titles in {@code --columns} and {@code --where} that this file has. */
    public final Set<String> foundColumns = new HashSet<>();

    public String station; // Names a plant that the file leaves unnamed, where it is joined with other files.
    final double multiple; // How many times this file's size the whole record has.

    public RecordFile(RecordHints hints, double multiple, boolean forWeeklyStudy, String station) {
        this.hints = hints;
        this.multiple = multiple;
        this.forWeeklyStudy = forWeeklyStudy;
        this.station = station;
        gapCodes = new ArrayList<>(hints.missing());
    }

    List<String> comments(RecordTable source) {
        return Lists.concat(source.comments(), implied);
    }

    /** The column that {@code flag} names by a title or a position, or -1 where another file may have it. */
    int find(RecordTable source, String flag, String wanted) {
        int column = source.find(wanted);
        if (column >= 0) {
            foundColumns.add(wanted);
        } else if (multiple == 1) { // This file is the whole record.
            String fix = TypedText.likely(wanted, source.header())
                    .map(title -> "Did you mean " + RecordHints.flag(flag, title) + "?")
                    .orElse("Give " + flag + " a title, or a position from 1.");
            throw source.question("there is no column " + TypedText.quote(wanted), fix);
        }
        return column;
    }
}
