package org.afluente.internal.cli.server;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.cli.Logging;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.studies.EditionRow;
import org.afluente.internal.runstore.study.ListedEdition;
import org.afluente.internal.schemas.mapping.Manifests;
import org.afluente.internal.service.roller.RollerLog;

/** Prints what a roller does: each edition as a line, of JSON if that is asked for and the lines are no {@code log}. */
record EditionPrinter(Terminal terminal, boolean log) implements RollerLog.Listener {
    private record Ended(String study, String status, String through) {}

    @Override
    public void edition(ListedEdition edition, boolean isNew, List<Integer> awaited) {
        EditionRow row = EditionRow.of(edition, Manifests.COMPLETE, awaited);
        List<String> notes = new ArrayList<>(List.of(isNew ? "published" : "already there"));
        notes.addAll(row.notes());
        print(
                row,
                "Edition " + row.startDate() + ", revision " + row.revision() + ", of "
                        + Terminal.printable(row.study())
                        + ": run " + row.run() + ", " + String.join("; ", notes)
                        + (isNew || awaited.isEmpty() ? "" : "; waiting for " + Terminal.hydros(awaited)));
    }

    @Override
    public void ended(String study, LocalDate through) {
        print(
                new Ended(study, "ended", through.toString()),
                "No stage of " + Terminal.printable(study) + " remains: all are closed, through " + through + ".");
    }

    @Override
    public void warning(String line) {
        Logging.rollerWarning(line);
    }

    private void print(Object result, String line) {
        if (log) {
            terminal.err().println(line);
        } else {
            terminal.print(result, line);
        }
    }
}
