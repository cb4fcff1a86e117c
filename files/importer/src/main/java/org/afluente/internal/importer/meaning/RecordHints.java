package org.afluente.internal.importer.meaning;

import java.nio.charset.Charset;
import java.util.List;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a record, where the file itself leaves it open.
 *
 * @param sheets of a workbook, by name or position
 * @param columns that hold the flows, by title or position
 * @param where conditions on rows, as COLUMN=TEXT or COLUMN!=TEXT
 * @param missing numbers and words that mark a gap; "none" says that suspect codes are flows
 * @param yearStarts the month, from 1, or 0 where not given
 */
public record RecordHints(
        List<String> sheets,
        List<String> columns,
        List<String> where,
        @Nullable Charset encoding,
        @Nullable FlowUnit unit,
        List<String> missing,
        int yearStarts,
        @Nullable YearName yearNamedBy) {
    public static final RecordHints NONE =
            new RecordHints(List.of(), List.of(), List.of(), null, null, List.of(), 0, null);
    public static final String AFTER_COLUMN = "!?=.*";

    /** The calendar year that gives a water year its number. */
    public enum YearName {
        START,
        END
    }

    /** A flag with its value, safe to paste into a shell. */
    public static String flag(String name, String value) {
        return name + " " + Text.shellWord(TypedText.clean(value));
    }
}
