package org.afluente.internal.casefile;

import java.util.Optional;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.text.TypedText;

/** Looks for a file, key or value that Novomodelo has and Cobre 0.18 lacks. */
final class NovomodeloSign {
    private NovomodeloSign() {}

    /** The first one, as a message would name it. */
    static Optional<String> find(CaseFolder folder, JsonValue config) {
        return folder.jsonName(CaseFile.BOUNDARY_CONDITIONS)
                .or(() -> place(config.peek("modeling").peek("inflow_residual")))
                .or(() -> place(config.peek("estimation").peek("history_years")))
                .or(() -> replay(config.peek("simulation").peek("selection").peek("method")))
                .or(() -> penalty(folder));
    }

    private static Optional<String> place(JsonValue key) {
        return key.isPresent() ? Optional.of(key.place()) : Optional.empty();
    }

    private static Optional<String> replay(JsonValue method) {
        return place(method)
                .filter(place -> TypedText.key(method.text()).equals(Selection.REPLAY.label()))
                .map(place -> place + " = replay");
    }

    /** The file is the solver's, so a fault in it is no reason to refuse the scenarios. */
    private static Optional<String> penalty(CaseFolder folder) {
        try {
            return folder.openJson(CaseFile.PENALTIES)
                    .flatMap(root -> place(root.peek("hydro").peek("fpha_violation_cost")));
        } catch (InputException unreadable) {
            folder.warn(
                    "unused-file",
                    String.valueOf(unreadable.getMessage()).lines().findFirst().orElseThrow()
                            + " So the file cannot show whether the case is Novomodelo's.");
            return Optional.empty();
        }
    }
}
