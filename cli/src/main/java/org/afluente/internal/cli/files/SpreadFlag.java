package org.afluente.internal.cli.files;

import org.afluente.internal.model.InputException;
import picocli.CommandLine.Option;

/** How far a forecast of one member is trusted. */
public final class SpreadFlag {

    private static final int WIDEST = 10;

    @Option(
            names = "--forecast-spread",
            paramLabel = "S",
            description =
                    "The share of the model's own deviation that stays about a forecast of one member: 0, the default, takes it as certain, and 1 only moves the scenarios.")
    private double spread;

    public double value() {
        if (!(spread >= 0 && spread <= WIDEST)) {
            throw new InputException(
                    "--forecast-spread",
                    spread + " is out of range",
                    "Give a share from 0 to " + WIDEST + ", such as 0.5 for half of the model's deviation.");
        }
        return spread + 0.0;
    }
}
