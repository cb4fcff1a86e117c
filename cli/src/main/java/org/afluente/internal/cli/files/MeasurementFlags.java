package org.afluente.internal.cli.files;

import java.util.List;
import java.util.Optional;
import org.afluente.internal.casefile.MeasurementTable;
import org.afluente.internal.cli.Flags;
import org.afluente.internal.model.calendar.DatePeriod;
import org.afluente.internal.model.input.Entity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How files of measurements and forecasts are read. */
public final class MeasurementFlags {
    @Option(
            names = "--period",
            paramLabel = "day|week|month",
            description =
                    "What a lone date in a file of measurements or a forecast starts. Default: a period of the case's history.")
    private @Nullable String period;

    @Option(
            names = "--confirm",
            description = "Take measurements that are past the bound on noise, such as a record flood.")
    private boolean confirmed;

    /** {@code own} is the period of the case's history. */
    public MeasurementTable table(List<Entity> hydros, Optional<DatePeriod> own) {
        return period == null
                ? new MeasurementTable(hydros, own.orElse(null), false, confirmed)
                : new MeasurementTable(
                        hydros,
                        Flags.choice("--period", period, List.of(DatePeriod.DAY, DatePeriod.WEEK, DatePeriod.MONTH)),
                        true,
                        confirmed);
    }
}
