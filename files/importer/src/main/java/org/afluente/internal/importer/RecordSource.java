package org.afluente.internal.importer;

import static org.afluente.internal.importer.PlantSelection.FEWEST_YEARS;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.text.TypedText;
import org.afluente.internal.tables.workbook.Workbook;
import org.afluente.internal.tables.workbook.Workbook.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * A file, or a sheet of one, that holds a table of the record.
 *
 * @param name stands for it in messages
 * @param station names its plant where the table does not
 * @param rows null for Parquet and folders, which are tables already
 */
record RecordSource(
        Path path, String name, String station, @Nullable Function<Encoding, TextRows> rows) {

    private static final int MOST_SHEETS = 1_000;
    private static final int SHEETS_SHOWN = 6;

    static List<RecordSource> of(InitRequest request, Notes notes) {
        List<RecordSource> sources = new ArrayList<>();
        List<String> wanted = request.hints().sheets();
        List<String> columns = request.hints().columns();
        boolean anyWorkbook = false;
        for (Path path : request.histories()) {
            String name = path.toString();
            String stem = stem(path, request.histories());
            boolean holdsRows = Tables.holdsRows(path, name);
            Optional<Workbook> workbook = holdsRows ? Workbook.of(path, name) : Optional.empty();
            if (workbook.isEmpty()) {
                Function<Encoding, TextRows> rows = encoding -> TextRows.of(path, name, encoding, FirstLines::score);
                sources.add(new RecordSource(path, name, stem, holdsRows ? rows : null));
                continue;
            }
            anyWorkbook = true;
            List<Sheet> sheets = sheets(workbook.get(), wanted, notes);
            String prefix = request.histories().size() > 1 ? stem + " " : "";
            for (Sheet sheet : sheets) {
                String station = sheets.size() > 1 ? prefix + sheet.name() : stem;
                Function<Encoding, TextRows> rows = unused -> workbook.get().rows(sheet, columns);
                sources.add(new RecordSource(path, workbook.get().nameOf(sheet), station, rows));
            }
        }
        if (!wanted.isEmpty() && !anyWorkbook) {
            throw new InputException("--sheet", request.history() + " is not a workbook", "Leave the flag out.");
        }
        return sources;
    }

    double bytes() {
        return Math.max(1, path.toFile().length());
    }

    /** The file's name without its endings, and with its folder where another file has the same. */
    private static String stem(Path path, List<Path> all) {
        Function<Path, String> stem = it -> ("" + it.getFileName()).replaceFirst("(?<=.)\\.\\p{Alpha}+(\\.gz)?$", "");
        boolean alike = Lists.any(all, it -> !it.equals(path) && stem.apply(it).equalsIgnoreCase(stem.apply(path)));
        return alike ? path.toString() : stem.apply(path);
    }

    /** Those that {@code wanted} names, or else the one visible sheet with dated numbers. */
    private static List<Sheet> sheets(Workbook workbook, List<String> wanted, Notes notes) {
        List<Sheet> sheets = workbook.sheets();
        SizeLimits.require(workbook.name(), "sheets", sheets.size(), MOST_SHEETS);
        if (!wanted.isEmpty()) {
            return List.copyOf(new LinkedHashSet<>(Lists.map(wanted, name -> named(workbook, sheets, name))));
        }
        Function<Sheet, FirstLines> start = sheet -> FirstLines.of(workbook.preview(sheet));
        List<Sheet> filled = Lists.only(sheets, it -> !start.apply(it).lines().isEmpty());
        if (filled.isEmpty()) {
            throw new InputException(workbook.name(), "every sheet is empty", "Save or export the record again.");
        }
        List<Sheet> dated = Lists.only(filled, it -> start.apply(it).datedRows() >= FEWEST_YEARS && !it.hidden());
        List<Sheet> candidates = dated.isEmpty() ? filled : dated;
        if (candidates.size() > 1) {
            StringBuilder fix = new StringBuilder();
            for (Sheet sheet : Lists.first(candidates, SHEETS_SHOWN)) {
                List<Line> rows = Lists.first(start.apply(sheet).lines(), 3);
                fix.append(RecordTable.show("Sheet " + title(sheet) + ":", Lists.map(rows, Line::cells)));
            }
            String flag = RecordHints.flag("--sheet", candidates.get(0).name());
            String several = candidates.size() + " sheets could hold the record";
            String problem = dated.isEmpty() ? "no visible sheet starts with rows of dates and numbers" : several;
            throw new InputException(workbook.name(), problem, fix + "Choose, as with " + flag + ", once or more.");
        }
        List<String> others = Lists.map(Lists.only(filled, sheet -> !candidates.contains(sheet)), RecordSource::title);
        notes.found.add("The record of " + workbook.name() + " is on sheet " + title(candidates.get(0))
                + (others.isEmpty() ? "." : ". Not read (--sheet): " + Text.list(others) + "."));
        return candidates;
    }

    /** The sheet with this name, or else at this position from 1. */
    private static Sheet named(Workbook workbook, List<Sheet> sheets, String wanted) {
        String name = TypedText.clean(wanted);
        List<Sheet> byName = Lists.only(sheets, sheet -> sheet.name().equalsIgnoreCase(name));
        List<Sheet> found = Lists.concat(byName, Lists.only(sheets, sheet -> name.equals("" + (sheet.index() + 1))));
        if (found.isEmpty()) {
            String fix = "Give --sheet one of " + String.join(", ", Lists.map(sheets, RecordSource::title)) + ".";
            throw new InputException(workbook.name(), "it has no sheet " + TypedText.quote(wanted), fix);
        }
        return found.get(0);
    }

    private static String title(Sheet sheet) {
        return TypedText.quote(sheet.name()) + (sheet.hidden() ? " (hidden)" : "");
    }
}
