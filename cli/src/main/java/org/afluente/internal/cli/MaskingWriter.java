package org.afluente.internal.cli;

import java.io.PrintWriter;
import org.afluente.internal.model.Text;

/** Masks every control character but the ends of lines, so that no command has to remember to. */
public final class MaskingWriter extends PrintWriter {
    private static final String LINE_ENDS = "\n" + System.lineSeparator();

    private final PrintWriter unmasked;

    MaskingWriter(PrintWriter unmasked) {
        super(unmasked, true);
        this.unmasked = unmasked;
    }

    /** For bulk output that escapes its own strings. */
    public PrintWriter unmasked() {
        return unmasked;
    }

    @Override
    public void write(String text, int offset, int length) {
        unmasked.write(Text.replaceControls(
                text.substring(offset, offset + length), control -> LINE_ENDS.contains(control) ? control : "?"));
    }

    @Override
    public void write(char[] text, int offset, int length) {
        write(new String(text, offset, length));
    }

    @Override
    public void write(int character) {
        write(String.valueOf((char) character));
    }
}
