package org.afluente.internal.importer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.table.TextRows;
import org.afluente.internal.tables.text.Encoding;
import org.afluente.internal.tables.workbook.Workbook;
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
    static List<RecordSource> of(InitRequest request, Notes notes) {
        List<RecordSource> sources = new ArrayList<>();
        List<String> wanted = request.hints().sheets();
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
            List<Workbook.Sheet> sheets = SheetChoice.of(workbook.get(), wanted, notes);
            String prefix = request.histories().size() > 1 ? stem + " " : "";
            for (Workbook.Sheet sheet : sheets) {
                String station = sheets.size() > 1 ? prefix + sheet.name() : stem;
                Function<Encoding, TextRows> rows =
                        unused -> workbook.get().rows(sheet, request.hints().columns());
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
        Predicate<Path> alike = other -> !other.equals(path) && stem(other).equalsIgnoreCase(stem(path));
        return Lists.any(all, alike) ? path.toString() : stem(path);
    }

    private static String stem(Path path) {
        return String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.\\p{Alpha}+(\\.gz)?$", "");
    }
}
