package org.afluente.internal.importer;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.TypedText;
import org.afluente.internal.tables.workbook.Workbook;
import org.afluente.internal.tables.workbook.Workbook.Sheet;

/** Finds the sheets of a workbook that hold the record. */
final class SheetChoice {
    /** The shortest record that can be fitted has three rows, of a year each. */
    private static final int FEWEST_DATED_ROWS = 3;

    private static final int MOST_SHEETS = 1_000;
    private static final int SHEETS_SHOWN = 6;

    private SheetChoice() {}

    /** Those that {@code wanted} names, or else the one visible sheet with dated numbers. */
    static List<Sheet> of(Workbook workbook, List<String> wanted, Notes notes) {
        List<Sheet> sheets = workbook.sheets();
        SizeLimits.require(workbook.name(), "sheets", sheets.size(), MOST_SHEETS);
        if (!wanted.isEmpty()) {
            return List.copyOf(new LinkedHashSet<>(Lists.map(wanted, name -> named(workbook, sheets, name))));
        }
        Function<Sheet, FirstLines> start = sheet -> FirstLines.of(workbook.preview(sheet));
        List<Sheet> filled =
                Lists.only(sheets, sheet -> !start.apply(sheet).lines().isEmpty());
        if (filled.isEmpty()) {
            throw new InputException(workbook.name(), "every sheet is empty", "Save or export the record again.");
        }
        List<Sheet> dated = Lists.only(
                filled, sheet -> !sheet.hidden() && start.apply(sheet).datedRows() >= FEWEST_DATED_ROWS);
        List<Sheet> candidates = dated.isEmpty() ? filled : dated;
        if (candidates.size() > 1) {
            StringBuilder fix = new StringBuilder();
            for (Sheet sheet : Lists.first(candidates, SHEETS_SHOWN)) {
                List<Line> rows = Lists.first(start.apply(sheet).lines(), 3);
                fix.append(RecordTable.show("Sheet " + title(sheet) + ":", Lists.map(rows, Line::cells)));
            }
            fix.append("Choose one, as with "
                    + RecordHints.flag("--sheet", candidates.get(0).name()));
            String several = candidates.size() + " sheets could hold the record";
            String problem = dated.isEmpty() ? "no visible sheet starts with rows of dates and numbers" : several;
            throw new InputException(
                    workbook.name(), problem, fix + ". Repeat the flag to join several sheets' plants.");
        }
        List<String> others = Lists.map(Lists.only(filled, sheet -> !candidates.contains(sheet)), SheetChoice::title);
        notes.found.add("The record of " + workbook.name() + " is on sheet " + title(candidates.get(0))
                + (others.isEmpty() ? "." : ". Not read (--sheet): " + Notes.some(others) + "."));
        return candidates;
    }

    /** The sheet with this name, or else at this position from 1. */
    private static Sheet named(Workbook workbook, List<Sheet> sheets, String wanted) {
        String name = TypedText.clean(wanted);
        List<Sheet> byName = Lists.only(sheets, sheet -> sheet.name().equalsIgnoreCase(name));
        List<Sheet> found = Lists.concat(byName, Lists.only(sheets, sheet -> name.equals("" + (sheet.index() + 1))));
        if (found.isEmpty()) {
            String fix = "Give --sheet one of " + String.join(", ", Lists.map(sheets, SheetChoice::title)) + ".";
            throw new InputException(workbook.name(), "it has no sheet " + TypedText.quote(wanted), fix);
        }
        return found.get(0);
    }

    private static String title(Sheet sheet) {
        return TypedText.quote(sheet.name()) + (sheet.hidden() ? " (hidden)" : "");
    }
}
