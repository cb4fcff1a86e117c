package org.afluente.internal.cli.files;

import org.afluente.internal.cli.Terminal;
import org.afluente.internal.model.input.CaseData;

/** Says that a case is read as Novomodelo's, and which sign showed it. Of any other case it says nothing. */
public final class FormatSummary {
    private record Json(String name, String sign) {}

    private FormatSummary() {}

    /** With --json the line goes to standard error, and the result gets the key {@code case_format}. */
    public static void print(CaseData data, Terminal terminal) {
        String sign = data.reading().novomodeloSign();
        if (sign != null) {
            StudySummary.line(terminal.json() ? terminal.err() : terminal.out(), "Format", describe(sign));
            terminal.addToJson("case_format", new Json("novomodelo", sign));
        }
    }

    /** For a command that takes several cases, and whose results are lines of their own. */
    public static void printAside(CaseData data, Terminal terminal) {
        String sign = data.reading().novomodeloSign();
        if (sign != null) {
            terminal.err()
                    .println("note: the format of "
                            + Terminal.printable(data.reading().caseName()) + " is " + describe(sign));
        }
    }

    private static String describe(String sign) {
        return "Novomodelo 0.23, shown by " + Terminal.printable(sign);
    }
}
