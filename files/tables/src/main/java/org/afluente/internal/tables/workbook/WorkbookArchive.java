package org.afluente.internal.tables.workbook;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.Gzip;

/** Tells an .xlsx workbook from the files that look like one, and checks it before any of it is parsed. */
final class WorkbookArchive {
    private static final String ZIP = "PK\003\004";
    private static final String COMPOUND_FILE = "\320\317\021\340";
    private static final String SAVE_AGAIN = "Save it as an Excel workbook (.xlsx) or as CSV.";

    /** Shared strings and styles stay in memory, as objects several times the size of their XML. */
    private static final int HEAP_PER_BYTE_HELD = 4;

    private WorkbookArchive() {}

    /** Empty for a file that is no workbook at all. Throws InputException for one that cannot be read. */
    static Optional<Workbook> check(Path path, String name) {
        try {
            String signature = Gzip.signature(path);
            if (signature.equals(COMPOUND_FILE)) {
                throw new InputException(
                        name,
                        "is an older Office file, such as an .xls workbook, or a workbook with a password",
                        "Save it as an Excel workbook (.xlsx) without a password, or as CSV.");
            }
            if (!signature.equals(ZIP)) {
                refuseMarkup(path, name);
                return Optional.empty();
            }
            try (ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1)) {
                List<? extends ZipEntry> parts = Collections.list(zip.entries());
                refuseOtherKinds(parts.stream().map(ZipEntry::getName).toList(), name);
                unpack(zip, parts, name);
                boolean styled = parts.stream().anyMatch(part -> part.getName().matches("(?i).*styles[^/]*\\.xml"));
                ZipEntry about = zip.getEntry("docProps/app.xml");
                byte[] application =
                        about == null ? new byte[0] : zip.getInputStream(about).readNBytes(1 << 16);
                return Optional.of(new Workbook(path, name, styled, new String(application, StandardCharsets.UTF_8)));
            }
        } catch (ZipException | EOFException | IllegalArgumentException damage) {
            throw new InputException(
                    name, "is a workbook or zip archive that is damaged or cut short", "Download or copy it again.");
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }

    /** Web sites often give a page's table the name of a workbook. */
    private static void refuseMarkup(Path path, String name) throws IOException {
        if (Gzip.start(path, 256).matches("(?is)\\W*<(\\?xml|!doctype|html|table|meta|head)\\b.*")) {
            throw new InputException(
                    name, "is a web page or an XML file", "If a spreadsheet opens it, save it as .xlsx or as CSV.");
        }
    }

    private static void refuseOtherKinds(List<String> parts, String name) {
        if (parts.contains("xl/workbook.bin")) {
            throw new InputException(name, "is a binary workbook (.xlsb)", SAVE_AGAIN);
        }
        if (parts.contains("content.xml") && parts.contains("mimetype")) {
            throw new InputException(name, "is an OpenDocument file, such as .ods", SAVE_AGAIN);
        }
        if (parts.stream().noneMatch(part -> part.startsWith("xl/"))) {
            throw new InputException(
                    name, "is a zip archive, and not an .xlsx workbook", "Unpack it, and give the record inside.");
        }
    }

    /** Counts the real bytes, since the sizes that an archive declares can be false. */
    private static void unpack(ZipFile zip, List<? extends ZipEntry> parts, String name) throws IOException {
        long left = Gzip.MAX_UNPACKED_BYTES;
        long held = 0;
        for (ZipEntry part : parts) {
            try (CheckedInputStream input = new CheckedInputStream(zip.getInputStream(part), new CRC32())) {
                long size = Gzip.drain(input, left);
                left -= size;
                if (left < 0) {
                    throw new InputException(
                            name,
                            "unpacks to more than the limit of " + (Gzip.MAX_UNPACKED_BYTES >> 20) + " MiB",
                            "Save the sheet as CSV.");
                }
                if (input.getChecksum().getValue() != part.getCrc()) {
                    throw new ZipException("wrong checksum");
                }
                held += part.getName().matches("(?i)xl/[^/]+\\.xml") ? size : 0;
            }
        }
        SizeLimits.requireHeap(name, "the workbook's text", (double) HEAP_PER_BYTE_HELD * held);
    }
}
