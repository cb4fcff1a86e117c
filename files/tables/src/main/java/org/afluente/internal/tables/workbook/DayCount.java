package org.afluente.internal.tables.workbook;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** How a workbook numbers its days. Programs agree from March 1900 on, and before it each has its own way. */
enum DayCount {
    FROM_1904,
    /** Counts on evenly through 1900 and below 0. */
    LIBREOFFICE,
    /** As Excel in 1900, and as LibreOffice before it. */
    OPENPYXL,
    /** Excel counts a 29 February 1900 that never was, and has no dates before that year. */
    EXCEL;

    /** {@code application} is the part in which a workbook names the program that saved it. */
    static DayCount of(boolean from1904, String application) {
        if (from1904) {
            return FROM_1904;
        }
        if (application.contains("LibreOffice")) {
            return LIBREOFFICE;
        }
        return application.matches("(?s).*<AppVersion>[23]\\..*") ? OPENPYXL : EXCEL;
    }

    /** Null for a day that the programs which call themselves Excel number in different ways. */
    @Nullable
    LocalDate dayZero(double days) {
        if (this == FROM_1904) {
            return LocalDate.of(1904, 1, 1);
        }
        if (this == EXCEL && days < 1) {
            // XlsxWriter gives 1 January 1900 the number 0.
            return days < 0 ? null : LocalDate.of(1900, 1, 1);
        }
        return LocalDate.of(1899, 12, this != LIBREOFFICE && days >= 1 && days < 60 ? 31 : 30);
    }
}
