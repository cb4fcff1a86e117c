package org.afluente.internal.tables.workbook;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.TypedText;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * An .xlsx file that has passed the size limits. It holds nothing open.
 *
 * @param styled whether it has the part that holds the cells' formats
 * @param application the start of the part that names the program that saved it
 */
public record Workbook(Path path, String name, boolean styled, String application) {

    /** {@code index} counts from 0. */
    public record Sheet(int index, String name, boolean hidden) {}

    /** Empty where the file is no workbook. Other kinds of workbook, and archives, are refused by name. */
    public static Optional<Workbook> of(Path path, String name) {
        return WorkbookArchive.check(path, name);
    }

    public String nameOf(Sheet sheet) {
        return name + ", sheet " + TypedText.quote(sheet.name());
    }

    public List<Sheet> sheets() {
        try (ReadableWorkbook file = open()) {
            return file.getSheets()
                    .map(sheet -> new Sheet(
                            sheet.getIndex(),
                            TypedText.clean(sheet.getName()),
                            sheet.getVisibility() != SheetVisibility.VISIBLE))
                    .toList();
        } catch (IOException | RuntimeException failure) {
            throw damaged(name, failure);
        }
    }

    /** For a look at a sheet's first rows. */
    public TextRows preview(Sheet sheet) {
        return rows(sheet, false);
    }

    /** Refuses formulas without results in the {@code wanted} columns, or in any column if it is empty. */
    public TextRows rows(Sheet sheet, List<String> wanted) {
        try (SheetRows rows = new SheetRows(this, sheet, false)) {
            SheetSurvey survey = new SheetSurvey(rows, wanted);
            survey.refuseUncalculatedColumns();
            return rows(sheet, survey.isUncalculated());
        }
    }

    private TextRows rows(Sheet sheet, boolean uncalculated) {
        return new TextRows(nameOf(sheet), ',', () -> {
            SheetRows rows = new SheetRows(this, sheet, uncalculated);
            return TextRows.pass(rows::next, rows::close);
        });
    }

    ReadableWorkbook open() {
        try {
            return new ReadableWorkbook(path.toFile(), new ReadingOptions(styled, false));
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            throw damaged(name, failure);
        }
    }

    /** The library trusts what it parses, so a fault can surface as any exception. */
    static InputException damaged(String name, Throwable failure) {
        if (failure instanceof InputException described) {
            return described;
        }
        String reason = "it is damaged, or in a variant that is not read, such as Strict Open XML";
        if (failure instanceof OutOfMemoryError) {
            reason = "a part of it is larger than the heap";
        } else if ("Unknown cell type : d".equals(failure.getMessage())) {
            reason = "it stores its dates in ISO 8601 form, as Strict Open XML does, and not as numbers of days";
        }
        return new InputException(
                name,
                "cannot be read as a workbook: " + reason,
                "Open it in a spreadsheet, and save it as an Excel workbook (.xlsx) or as CSV.");
    }
}
