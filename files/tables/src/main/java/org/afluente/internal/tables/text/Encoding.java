package org.afluente.internal.tables.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.afluente.internal.model.InputException;
import org.jspecify.annotations.Nullable;

/** How to decode one file, and what to do with a byte that does not fit. */
public final class Encoding {
    /** A longer run of non-ASCII characters means another code page, such as Shift JIS, and not Windows-1252. */
    private static final int MOST_ACCENTS_IN_A_ROW = 3;

    /** What Windows-1252 makes of the bytes that start most characters of Shift JIS. */
    private static final String LEADS = "‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ";

    /** Signs that are letters in other code pages. */
    private static final String SIGNS = "‚ƒ†‡ˆ‰˜¤¦¨¬¯¶¸¢£¥¼½¾";

    private final @Nullable Charset given;
    private final boolean userCanName;
    private boolean guessed;

    private Encoding(@Nullable Charset given, boolean userCanName) {
        this.given = given;
        this.userCanName = userCanName;
    }

    public static Encoding detected() {
        return new Encoding(null, false);
    }

    /** Detects more strictly where none is given, since {@code --encoding} can settle any doubt. */
    public static Encoding ofFlag(@Nullable Charset given) {
        return new Encoding(given, true);
    }

    /** Whether some byte was not UTF-8, and was read as Windows-1252. */
    public boolean wasGuessed() {
        return guessed;
    }

    Charset charset() {
        return given == null ? StandardCharsets.UTF_8 : given;
    }

    /** For a file whose byte-order mark says UTF-8. */
    Encoding marked() {
        return given == null ? this : new Encoding(null, userCanName);
    }

    /** The last of these characters comes from a byte that did not fit, read as Windows-1252. */
    void check(String file, char[] text, int length) {
        if (given != null) {
            throw new InputException(
                    file, "is not text in the " + given.name() + " encoding", "Give another --encoding.");
        }
        guessed = true;
        int accents = 0;
        while (accents < length && accents <= MOST_ACCENTS_IN_A_ROW && text[length - 1 - accents] > 0x7F) {
            accents++;
        }
        if (accents > MOST_ACCENTS_IN_A_ROW || (userCanName && isGarbled(text, length))) {
            throw new InputException(
                    file,
                    "is not text in the UTF-8, UTF-16 or Windows-1252 encoding",
                    userCanName
                            ? "Name its encoding, as in --encoding Shift_JIS, GBK, windows-1251 or windows-1250."
                            : "Save it as UTF-8.");
        }
    }

    private static boolean isGarbled(char[] text, int length) {
        char last = text[length - 1];
        char before = length > 1 ? text[length - 2] : ' ';
        char twoBefore = length > 2 ? text[length - 3] : ' ';
        boolean quoted = (twoBefore == '“' && last == '”') || (twoBefore == '‘' && last == '’');
        boolean twoLeads = LEADS.indexOf(last) >= 0 && before >= '@' && LEADS.indexOf(twoBefore) >= 0 && !quoted;
        boolean signInWord = SIGNS.indexOf(last) >= 0 && (Character.isLetter(before) || before > 0xA0);
        return last == '\uFFFD' || twoLeads || signInWord;
    }
}
