package org.afluente.internal.importer.record;

import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.function.IntFunction;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.RecordHints.YearName;
import org.afluente.internal.importer.record.RecordDates.Span;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.importer.shape.TestRows;

/** What the user says of a file, and how the tests write a span. */
final class TestFiles {
    private TestFiles() {}

    static RecordFile plain() {
        return with(RecordHints.NONE);
    }

    static RecordFile with(RecordHints hints) {
        return new RecordFile(hints, 1, false, "station");
    }

    static RecordHints columns(String... columns) {
        return new RecordHints(List.of(), List.of(columns), List.of(), null, null, List.of(), 0, null);
    }

    static RecordHints years(int starts, YearName namedBy) {
        return new RecordHints(List.of(), List.of(), List.of(), null, null, List.of(), starts, namedBy);
    }

    static ColumnSurvey survey(RecordTable source) {
        return new ColumnSurvey(source, new RecordDates(source, plain()));
    }

    /** Three years of months under "date," and these titles. */
    static RecordTable monthly(String titles, IntFunction<String> cells) {
        return TestRows.table("date," + titles + " / "
                + TestRows.rows(36, row -> LocalDate.of(2001, 1, 1).plusMonths(row) + "," + cells.apply(row)));
    }

    /** The first day, then any time of day, then any exclusive end after "to". */
    static String describe(Span span) {
        return span == null
                ? "none"
                : LocalDate.ofEpochDay(span.start())
                        + (span.second() == 0 ? "" : " " + LocalTime.ofSecondOfDay(span.second()))
                        + (span.end() == FlowRows.NO_END ? "" : " to " + LocalDate.ofEpochDay(span.end()));
    }
}
