package org.afluente.internal.tables.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import org.afluente.internal.model.InputException;

/** Decodes a text file as UTF-8, UTF-16 or Windows-1252, whichever it was saved in, or as the user says. */
public final class TextFile extends Reader {
    private static final int BUFFER = 1 << 16;

    private final InputStream input;
    private final String name;
    private final Encoding encoding;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
    private boolean ended;

    private TextFile(InputStream input, String name, Encoding encoding) {
        this.input = input;
        this.name = name;
        this.encoding = encoding;
        decoder = encoding.charset().newDecoder();
    }

    /** {@code name} stands for the file in messages. A byte-order mark is skipped, and overrules {@code encoding}. */
    public static Reader open(Path path, String name, Encoding encoding) throws IOException {
        String start = HexFormat.of().formatHex(Gzip.start(path, 4).getBytes(StandardCharsets.ISO_8859_1));
        refuseBinary(start, name);
        InputStream input = Gzip.open(path);
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return new InputStreamReader(input, StandardCharsets.UTF_16);
        }
        if (start.matches("..00..00|00..00..")) {
            return new InputStreamReader(
                    input, start.startsWith("00") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        if (start.startsWith("efbbbf")) {
            input.skipNBytes(3);
            return new TextFile(input, name, encoding.marked());
        }
        return new TextFile(input, name, encoding);
    }

    private static void refuseBinary(String start, String name) {
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new InputException(
                    name,
                    "is a spreadsheet workbook or a zip archive",
                    "Save the sheet as CSV, or unpack the archive.");
        }
        if (start.matches("89484446|4344460[125]|0e031301")) {
            throw new InputException(name, "is a NetCDF or HDF file, which is not read", "Save its table as CSV.");
        }
        if (start.matches("425a683.|fd377a58|28b52ffd|377abcaf|52617221")) {
            throw new InputException(
                    name, "is packed with bzip2, xz, Zstandard, 7-Zip or RAR, and only gzip is read", "Unpack it.");
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended) {
                return -1;
            }
            decode();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    /** Reads each byte that is not UTF-8 as Windows-1252, because a file edited on two systems may mix both. */
    private void decode() throws IOException {
        bytes.compact();
        int count = input.read(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(0, count)).flip();
        chars.clear();
        while (decoder.decode(bytes, chars, ended).isError()) {
            chars.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
            encoding.check(name, chars.array(), chars.position());
        }
        chars.flip();
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
