package org.afluente.internal.model.validation;

import java.util.List;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.Text;

/** What a warning asks of its reader, the most pressing first. */
public enum WarningKind implements Labelled {
    /** An input may be wrong, or the run may differ from what was meant. */
    ACTION,
    /** The model describes the record imperfectly, as any model of real rivers does. */
    FIT,
    HARMLESS;

    public static WarningKind of(String code) {
        return switch (code) {
            case "extreme-noise", "extreme-floods", "small-residual", "wide-noise" -> FIT;
            // A model that is unstable over a whole cycle has a warning of its own.
            case "seasonal-roots", "value-at-floor" -> HARMLESS;
            // A hindcast never starts on the case's own date.
            case "past-inflows-unused" -> HARMLESS;
            default -> ACTION;
        };
    }

    /** "2 warnings to act on, 149 on the model's fit, 52 harmless". */
    public static String summarise(List<Finding> warnings) {
        long toActOn = ACTION.count(warnings);
        long onFit = FIT.count(warnings);
        long harmless = HARMLESS.count(warnings);
        return (toActOn == 0 ? "no warning" : Text.count(toActOn, "warning")) + " to act on"
                + (onFit == 0 ? "" : ", " + onFit + " on the model's fit")
                + (harmless == 0 ? "" : ", " + harmless + " harmless");
    }

    private long count(List<Finding> warnings) {
        return warnings.stream().filter(warning -> of(warning.code()) == this).count();
    }
}
