package org.afluente.internal.cli.files;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.DateText;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a record's file leaves open. */
final class RecordOptions {
    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The workbook's sheet; repeat it to join several (default: the one with dates and numbers).")
    private List<String> sheets = new ArrayList<>();

    @Option(
            names = "--columns",
            paramLabel = "COLUMN",
            split = ",",
            description = "The columns of flows, by title or by position from 1 (default: told from the file).")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "COLUMN=TEXT",
            description =
                    "The rows to read, as PARAM=1, Flag!=bad or Flag=* for all; repeat it for several (default: told from the file).")
    private List<String> where = new ArrayList<>();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The text's encoding, such as Shift_JIS (default: UTF-8, UTF-16 or Windows-1252).")
    private @Nullable String encoding;

    @Option(
            names = "--unit",
            paramLabel = "UNIT",
            description = "The record's unit: " + FlowUnit.CHOICES
                    + "; keep converts nothing (default: as the file states, or m3/s with a warning).")
    private @Nullable String unit;

    @Option(
            names = "--missing",
            paramLabel = "CODE",
            description =
                    "A number or word that marks a gap; repeat it for several. none keeps suspect codes as flows.")
    private List<String> missing = new ArrayList<>();

    @Option(
            names = "--year-starts",
            paramLabel = "MONTH",
            description = "The first month of a water year, as oct or 10.")
    private @Nullable String yearStarts;

    @Option(
            names = "--year-named-by",
            paramLabel = "start|end",
            description = "Whether a water year has the number of the year in which it starts or ends.")
    private @Nullable String yearNamedBy;

    RecordHints hints() {
        for (String condition : where) {
            if (condition.indexOf('=') < 1) {
                throw new InputException(
                        "--where",
                        TypedText.quote(condition) + " is no condition",
                        "Write COLUMN=TEXT or COLUMN!=TEXT.");
            }
        }
        return new RecordHints(
                sheets,
                columns,
                where,
                encoding == null ? null : charset(encoding),
                unit == null ? null : FlowUnit.ofFlag(unit),
                missing,
                yearStarts == null ? 0 : month(yearStarts),
                yearNamedBy == null ? null : yearName(yearNamedBy));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name.strip());
        } catch (IllegalArgumentException unknown) {
            throw new InputException(
                    "--encoding",
                    TypedText.quote(name) + " is not a known encoding",
                    "Give one such as UTF-8, ISO-8859-1, windows-1250, windows-1251, Shift_JIS or GBK.");
        }
    }

    private static int month(String text) {
        int month = DateText.month(text.strip());
        if (month == 0) {
            throw new InputException(
                    "--year-starts", TypedText.quote(text) + " is not a month", "Write 1 to 12, or the month's name.");
        }
        return month;
    }

    private static RecordHints.YearName yearName(String text) {
        try {
            return RecordHints.YearName.valueOf(text.strip().toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException unknown) {
            throw new InputException(
                    "--year-named-by", TypedText.quote(text) + " is not a choice", "Write start or end.");
        }
    }
}
