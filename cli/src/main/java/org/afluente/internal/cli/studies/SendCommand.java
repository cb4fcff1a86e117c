package org.afluente.internal.cli.studies;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.casefile.MeasurementTable;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.MeasurementFlags;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.edition.Gauge;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.runstore.study.ForecastSender;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.MeasurementSender;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        header = "Send a file of measured inflows, or a forecast, to a study's roller.",
        description =
                "The columns are hydro_id, value_m3s, and date or start_date and end_date; a forecast may add member. Plants' names, and a date without --period, need a roller to have published the study. The roller judges what is sent, and puts what it refuses on the rejected topic. Sending a file twice does no harm.",
        footer = {"%nExamples:", "  afluente send basin january.csv", "  afluente send basin outlook.csv --forecast"},
        sortOptions = false)
public final class SendCommand extends ClusterSubcommand implements Runnable {

    /** {@code members} is that of a forecast, and 0 for one that is withdrawn. */
    private record Sent(
            String study,
            int measurements,
            int hydros,
            @Nullable String startDate,
            @Nullable String endDate,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Integer members) {}

    @Parameters(
            index = "0",
            paramLabel = "STUDY",
            description = "The name of the case's folder, as 'runs --study' takes it.")
    private String study;

    @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "CSV or Parquet.")
    private @Nullable Path file;

    @Option(names = "--forecast", description = "FILE is the study's whole forecast, and replaces the last.")
    private boolean isForecast;

    @Option(names = "--withdraw-forecast", description = "Take the study's forecast back. It needs no FILE.")
    private boolean withdraws;

    @Mixin
    private MeasurementFlags reading;

    @Override
    public void run() {
        if (study.isBlank() || study.contains("/")) {
            throw new InputException(
                    "STUDY",
                    "'" + study + "' is not the name of a study",
                    "Give the name of the case's folder, without its path.");
        }
        if (withdraws != (file == null)) {
            throw withdraws
                    ? new InputException(
                            "--withdraw-forecast", "it takes no FILE", "To replace the forecast, use --forecast.")
                    : new InputException("FILE", "none is named", "Give it after the study's name.");
        }
        // A bad file must not leave a new, empty cluster behind.
        Function<ClusterClients, Sent> early = cluster.nothingIsStored() ? read(Map.of()) : null;
        print(cluster.with((session, clients) -> (early != null
                        ? early
                        : read(LatestValues.read(clients, Topic.OUTLOOKS, key -> true)))
                .apply(clients)));
    }

    /** Reads and checks the file, and returns what sends it. */
    private Function<ClusterClients, Sent> read(Map<OutlookKey, OutlookValue> outlooks) {
        PublishedStudy published = PublishedStudy.of(study, outlooks);
        if (published.hydros().isEmpty()) {
            List<String> others = outlooks.keySet().stream()
                    .map(OutlookKey::getStudy)
                    .distinct()
                    .toList();
            terminal.warn(Terminal.printable("no roller has published the study " + study
                    + (others.isEmpty() ? "" : ", only " + Text.list(others))
                    + ". What is sent waits for 'afluente roll CASE'."));
        }
        MeasurementTable table = reading.table(published.hydros(), published.period());
        if (file == null) {
            return sending(Forecast.NONE);
        }
        if (!isForecast) {
            return sending(table.read(file, terminal::warn).stream()
                    .map(Measurement.Row::measurement)
                    .toList());
        }
        Forecast forecast = table.readForecast(file, terminal::warn);
        if (forecast.isEmpty()) {
            throw new InputException(
                    file.toString(), "the forecast is empty", "To take the last one back, use --withdraw-forecast.");
        }
        published.check(forecast, warning -> terminal.warn(Terminal.printable(warning)));
        return sending(forecast);
    }

    private Function<ClusterClients, Sent> sending(List<Measurement> measurements) {
        return clients -> {
            try (MeasurementSender sender = new MeasurementSender(clients)) {
                sender.send(study, measurements);
            }
            return sent(measurements, null);
        };
    }

    private Function<ClusterClients, Sent> sending(Forecast forecast) {
        return clients -> {
            ForecastSender.send(clients, study, forecast);
            return sent(
                    forecast.entries().stream()
                            .map(entry -> Gauge.Span.of(entry).measured(entry.hydroId(), 0))
                            .toList(),
                    forecast.members().size());
        };
    }

    private Sent sent(List<Measurement> values, @Nullable Integer members) {
        return new Sent(
                study,
                members == null ? values.size() : 0,
                (int) values.stream().map(Measurement::hydroId).distinct().count(),
                values.stream()
                        .map(Measurement::start)
                        .min(Comparator.naturalOrder())
                        .map(LocalDate::toString)
                        .orElse(null),
                values.stream()
                        .map(Measurement::end)
                        .max(Comparator.naturalOrder())
                        .map(LocalDate::toString)
                        .orElse(null),
                members);
    }

    private void print(Sent sent) {
        String name = Terminal.printable(study);
        String what = sent.members == null
                ? Text.count(sent.measurements, "measurement")
                : "a forecast with " + Text.count(sent.members, "member");
        String dates = sent.endDate == null
                ? ""
                : ", from " + sent.startDate + " through "
                        + LocalDate.parse(sent.endDate).minusDays(1);
        String see = "See: afluente editions " + Text.shellWord(name) + cluster.flags();
        terminal.print(
                sent,
                withdraws
                        ? "Withdrew the forecast of " + name + ".\n" + see
                        : "Sent " + what + " of " + Text.count(sent.hydros, "hydro") + " to " + name + dates
                                + ".\nThe roller judges " + (sent.members == null ? "them. " : "it. ") + see
                                + "\nWhat it refuses is in: afluente replay --topic rejected" + cluster.flags());
    }
}
