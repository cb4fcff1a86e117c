package org.afluente.internal.importer;

import java.util.List;
import java.util.stream.Collectors;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.TypedText;
import org.afluente.internal.tables.workbook.Workbook;

/** Finds the sheets of a workbook that hold the record. */
final class SheetChoice {
    /** The shortest record that can be fitted has three rows, of a year each. */
    private static final int FEWEST_DATED_ROWS = 3;

    private static final int MOST_SHEETS = 1_000;
    private static final int SHEETS_SHOWN = 6;
    private static final int ROWS_SHOWN = 3;

    private record Preview(Workbook.Sheet sheet, long datedRows, List<List<String>> firstRows) {}

    private SheetChoice() {}

    /** Those that {@code wanted} names, or else the one visible sheet with dated numbers. */
    static List<Workbook.Sheet> of(Workbook workbook, List<String> wanted, Notes notes) {
        List<Workbook.Sheet> sheets = workbook.sheets();
        SizeLimits.require(workbook.name(), "sheets", sheets.size(), MOST_SHEETS);
        if (!wanted.isEmpty()) {
            return wanted.stream()
                    .map(name -> named(workbook, sheets, name))
                    .distinct()
                    .toList();
        }
        List<Preview> filled = sheets.stream()
                .map(sheet -> preview(workbook, sheet))
                .filter(preview -> !preview.firstRows.isEmpty())
                .toList();
        if (filled.isEmpty()) {
            throw new InputException(workbook.name(), "every sheet is empty", "Save or export the record again.");
        }
        List<Preview> dated = filled.stream()
                .filter(preview -> !preview.sheet.hidden() && preview.datedRows >= FEWEST_DATED_ROWS)
                .toList();
        List<Preview> candidates = dated.isEmpty() ? filled : dated;
        if (candidates.size() > 1) {
            throw question(workbook, candidates, dated.isEmpty());
        }
        Workbook.Sheet chosen = candidates.get(0).sheet;
        List<String> others = filled.stream()
                .filter(preview -> !preview.sheet.equals(chosen))
                .map(preview -> title(preview.sheet))
                .toList();
        notes.found.add("The record of " + workbook.name() + " is on sheet " + title(chosen)
                + (others.isEmpty() ? "." : ". Not read (--sheet): " + Notes.some(others) + "."));
        return List.of(chosen);
    }

    /** The sheet with this name, or else at this position from 1. */
    private static Workbook.Sheet named(Workbook workbook, List<Workbook.Sheet> sheets, String wanted) {
        String name = TypedText.clean(wanted);
        return sheets.stream()
                .filter(sheet -> sheet.name().equalsIgnoreCase(name))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> name.equals(Integer.toString(sheet.index() + 1)))
                        .findFirst())
                .orElseThrow(() -> new InputException(
                        workbook.name(),
                        "it has no sheet " + TypedText.quote(wanted),
                        "Give --sheet one of "
                                + sheets.stream().map(SheetChoice::title).collect(Collectors.joining(", ")) + "."));
    }

    private static Preview preview(Workbook workbook, Workbook.Sheet sheet) {
        FirstLines first = FirstLines.of(workbook.preview(sheet));
        return new Preview(
                sheet,
                first.datedRows(),
                first.lines().stream().limit(ROWS_SHOWN).map(Line::cells).toList());
    }

    private static InputException question(Workbook workbook, List<Preview> candidates, boolean noneDated) {
        String shown = candidates.stream()
                .limit(SHEETS_SHOWN)
                .map(preview -> RecordTable.show("Sheet " + title(preview.sheet) + ":", preview.firstRows))
                .collect(Collectors.joining());
        return new InputException(
                workbook.name(),
                noneDated
                        ? "no visible sheet starts with rows of dates and numbers"
                        : candidates.size() + " sheets could hold the record",
                shown + "Choose one, as with "
                        + RecordHints.flag("--sheet", candidates.get(0).sheet.name())
                        + ". Repeat the flag to join several sheets' plants.");
    }

    private static String title(Workbook.Sheet sheet) {
        return TypedText.quote(sheet.name()) + (sheet.hidden() ? " (hidden)" : "");
    }
}
