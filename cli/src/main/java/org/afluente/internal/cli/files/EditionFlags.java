package org.afluente.internal.cli.files;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.afluente.internal.casefile.MeasurementTable;
import org.afluente.internal.edition.FileEdition;
import org.afluente.internal.edition.HorizonRule;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.fit.Fit;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.calendar.DatePeriod;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.study.Horizon;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that ask for an edition of a case, in place of its own run. */
final class EditionFlags {
    @Option(
            names = "--measured",
            paramLabel = "FILE",
            description =
                    "Give the edition after these measured inflows: hydro_id, value_m3s, and date or start_date and end_date. Repeatable.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--through",
            paramLabel = "DATE",
            description =
                    "Close the stages whose last day is no later than this, and estimate the hydros that lack them.")
    private @Nullable String through;

    @Option(
            names = "--forecast",
            paramLabel = "FILE",
            description =
                    "Make the scenarios follow these inflows. The columns are those of --measured and, for an ensemble, member.")
    private @Nullable Path forecastFile;

    @Mixin
    private SpreadFlag spread = new SpreadFlag();

    @Option(names = "--refit", description = "Add the measured stages to the history, and fit the model again.")
    private boolean refit;

    @Mixin
    private HorizonFlag horizon = new HorizonFlag();

    @Mixin
    private MeasurementFlags reading = new MeasurementFlags();

    private @Nullable EditionSummary summary;

    /** The files are read first, so that their faults are found before the fit's time is spent. */
    Prepared prepare(CaseData data, RunOptions options, int threads) {
        HorizonRule rule = horizon.rule();
        LocalDate lastDay = through();
        double scale = spread.value();
        if (files().isEmpty() && lastDay == null && !refit && scale == 0) {
            return Fit.prepare(data, options, RunFlags.NAMES, threads);
        }
        Horizon own = Horizon.of(data, options, RunFlags.NAMES);
        MeasurementTable table = reading.table(data.hydros().entities(), DatePeriod.of(data));
        List<Finding> doubts = new ArrayList<>();
        List<Measurement.Row> rows = files.stream()
                .flatMap(file -> table.read(file, doubt -> doubts.add(new Finding("measurement-file", doubt))).stream())
                .toList();
        Forecast forecast = forecastFile == null
                ? Forecast.NONE
                : table.readForecast(forecastFile, doubt -> doubts.add(new Finding("forecast-file", doubt)));
        if (scale != 0 && (forecast.isEmpty() || forecast.members().size() > 1)) {
            doubts.add(new Finding(
                    "spread-unused",
                    "--forecast-spread is not used: "
                            + (forecast.isEmpty() ? "there is no forecast" : "the members give their own spread")));
        }
        FileEdition made = FileEdition.of(
                new RollingCase(Fit.prepare(own, threads), rule, scale, threads),
                rows,
                forecast,
                lastDay,
                refit,
                threads);
        summary = new EditionSummary(made, rule, scale, refit, doubts);
        return made.edition().prepared();
    }

    /** Of the last that was prepared, if that was an edition. */
    Optional<EditionSummary> summary() {
        return Optional.ofNullable(summary);
    }

    List<Path> files() {
        return Stream.concat(files.stream(), Stream.ofNullable(forecastFile)).toList();
    }

    private @Nullable LocalDate through() {
        try {
            return through == null ? null : LocalDate.parse(through);
        } catch (DateTimeParseException e) {
            throw new InputException(
                    "--through", "'" + through + "' is not a date", "Write the last day to close as yyyy-mm-dd.");
        }
    }
}
