package org.afluente.internal.tables.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.afluente.internal.model.InputException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;

/** Reads a file through gzip where its first bytes say so. Nothing is unpacked to disk. */
public final class Gzip {
    /** For a gzip file, and for all the parts of a workbook together. A few megabytes can unpack to more. */
    public static final long MAX_UNPACKED_BYTES = 1L << 30;

    private static final String SIGNATURE = "\037\213";
    private static final int BUFFER = 1 << 16;
    private static final int TAR_SIGNATURE_AT = 257;

    private Gzip() {}

    /** The file's content. Call {@link #check} on the file first. */
    public static InputStream open(Path path) throws IOException {
        if (!isPacked(path)) {
            return Files.newInputStream(path);
        }
        InputStream packed = Files.newInputStream(path);
        try {
            return new BufferedInputStream(new GZIPInputStream(packed, BUFFER), BUFFER);
        } catch (IOException failure) {
            packed.close();
            throw failure;
        }
    }

    /** Unpacks a gzip file once, so that damage is named as such and not as a bad row. Other files pass. */
    public static void check(Path path, String name, long maxBytes) {
        if (!FileProblems.reading(name, () -> isPacked(path))) {
            return;
        }
        long limit = Math.min(maxBytes, MAX_UNPACKED_BYTES);
        try {
            String start = start(path, 512);
            if (start.isEmpty()) {
                throw new InputException(name, "the file is empty once unpacked", "Save or export it again.");
            }
            if (start.matches("(?s)(PAR1|PK\003\004|\037\213).*") || start.startsWith("ustar", TAR_SIGNATURE_AT)) {
                throw new InputException(
                        name,
                        "holds an archive, a workbook or a Parquet file, and gzip is read only around text",
                        "Unpack it, and give the file inside.");
            }
            if (unpackedSize(path, limit) > limit) {
                throw new InputException(
                        name, "unpacks to more than the limit of " + (limit >> 20) + " MiB", "Unpack it with gunzip.");
            }
        } catch (EOFException | ZipException damage) {
            throw new InputException(
                    name,
                    "cannot be read as gzip: it is " + (damage instanceof EOFException ? "cut short" : "damaged"),
                    "Download or copy the file again.");
        } catch (IOException failure) {
            throw FileProblems.unreadable(name, failure);
        }
    }

    /** Goes member by member, since the JDK's stream ends quietly at a later one whose header is damaged or cut. */
    private static long unpackedSize(Path path, long limit) throws IOException {
        long total = 0;
        try (InputStream packed = new BufferedInputStream(Files.newInputStream(path), BUFFER)) {
            while (total <= limit && hasMember(packed)) {
                try (InputStream member = new GzipCompressorInputStream(CloseShieldInputStream.wrap(packed))) {
                    total += drain(member, limit - total);
                } catch (IOException damage) {
                    throw damage instanceof EOFException ? damage : new ZipException(damage.getMessage());
                }
            }
        }
        return total;
    }

    /** Zeros and blanks after a member are padding, as tapes and downloads leave it. */
    private static boolean hasMember(InputStream packed) throws IOException {
        int next;
        do {
            packed.mark(1);
            next = packed.read();
        } while ("\0\r\n ".indexOf(next) >= 0);
        packed.reset();
        return next >= 0;
    }

    /** Counts the bytes that are left, and stops once they are more than {@code limit}. */
    public static long drain(InputStream input, long limit) throws IOException {
        byte[] buffer = new byte[BUFFER];
        long total = 0;
        for (int count = 0; count >= 0 && total <= limit; count = input.read(buffer)) {
            total += count;
        }
        return total;
    }

    /** The first bytes of the file's content, a character for each. */
    public static String start(Path path, int bytes) throws IOException {
        return start(open(path), bytes);
    }

    /** The first four bytes as they are stored, packed or not. */
    public static String signature(Path path) throws IOException {
        return start(Files.newInputStream(path), 4);
    }

    private static String start(InputStream input, int bytes) throws IOException {
        try (input) {
            return new String(input.readNBytes(bytes), StandardCharsets.ISO_8859_1);
        }
    }

    private static boolean isPacked(Path path) throws IOException {
        return signature(path).startsWith(SIGNATURE);
    }
}
