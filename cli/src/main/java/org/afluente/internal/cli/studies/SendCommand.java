package org.afluente.internal.cli.studies;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.afluente.avro.MeasurementKey;
import org.afluente.avro.MeasurementValue;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.cli.files.MeasurementFlags;
import org.afluente.internal.cli.server.ClusterSubcommand;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Labelled;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.DatePeriod;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.runstore.study.LatestValues;
import org.afluente.internal.runstore.study.MeasurementSender;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        header = "Put a file of measured inflows on the measurements topic.",
        description =
                "The columns are hydro_id, value_m3s, and date or start_date and end_date. Plants' names, and a date without --period, need a roller to have published the study. The roller judges each value, and puts one that it refuses on the rejected topic. Sending a file twice does no harm.",
        footer = {"%nExample:", "  afluente send basin january.csv"},
        sortOptions = false)
public final class SendCommand extends ClusterSubcommand implements Runnable {
    private record Sent(
            String study,
            int measurements,
            int hydros,
            @Nullable String startDate,
            @Nullable String endDate) {}

    @Parameters(
            index = "0",
            paramLabel = "STUDY",
            description = "The name of the case's folder, as 'runs --study' takes it.")
    private String study;

    @Parameters(index = "1", paramLabel = "FILE", description = "CSV or Parquet.")
    private Path file;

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
        // A bad file must not leave a new, empty cluster behind.
        List<Measurement> early = cluster.nothingIsStored() ? read(Map.of()) : null;
        List<Measurement> sent = cluster.with((session, clients) -> {
            List<Measurement> measurements =
                    early != null ? early : read(LatestValues.read(clients, Topic.OUTLOOKS, key -> true));
            try (MeasurementSender sender = new MeasurementSender(clients)) {
                sender.send(measurements.stream().map(this::toRecord).toList());
            }
            return measurements;
        });
        print(sent);
    }

    private List<Measurement> read(Map<OutlookKey, OutlookValue> outlooks) {
        List<Entity> hydros = outlooks.keySet().stream()
                .filter(key -> key.getStudy().equals(study) && key.getHydroId() != null)
                .map(key -> new Entity(
                        EntityClass.INFLOW,
                        key.getHydroId(),
                        Objects.requireNonNull(outlooks.get(key)).getName(),
                        0))
                .toList();
        if (hydros.isEmpty()) {
            List<String> others = outlooks.keySet().stream()
                    .map(OutlookKey::getStudy)
                    .distinct()
                    .toList();
            terminal.warn(Terminal.printable("no roller has published the study " + study
                    + (others.isEmpty() ? "" : ", only " + Text.list(others))
                    + ". Its measurements wait for 'afluente roll CASE'."));
        }
        Optional<DatePeriod> period = Optional.ofNullable(outlooks.get(new OutlookKey(study, null)))
                .map(OutlookValue::getPeriod)
                .flatMap(label -> Labelled.parse(DatePeriod.class, label));
        return reading.table(hydros, period).read(file, terminal::warn).stream()
                .map(Measurement.Row::measurement)
                .toList();
    }

    private Map.Entry<MeasurementKey, Optional<MeasurementValue>> toRecord(Measurement measurement) {
        return Map.entry(
                new MeasurementKey(
                        study,
                        measurement.hydroId(),
                        measurement.start().toString(),
                        measurement.end().toString()),
                Optional.of(new MeasurementValue(measurement.valueM3s(), measurement.confirmed())));
    }

    private void print(List<Measurement> sent) {
        Optional<LocalDate> start = sent.stream().map(Measurement::start).min(Comparator.naturalOrder());
        Optional<LocalDate> end = sent.stream().map(Measurement::end).max(Comparator.naturalOrder());
        int hydros = (int) sent.stream().map(Measurement::hydroId).distinct().count();
        terminal.print(
                new Sent(
                        study,
                        sent.size(),
                        hydros,
                        start.map(LocalDate::toString).orElse(null),
                        end.map(LocalDate::toString).orElse(null)),
                "Sent " + Text.count(sent.size(), "measurement") + " of " + Text.count(hydros, "hydro") + " to "
                        + Terminal.printable(study)
                        + end.map(last -> ", from " + start.orElseThrow() + " through " + last.minusDays(1))
                                .orElse("")
                        + ".\nThe roller judges them. See: afluente editions "
                        + Terminal.shellWord(Terminal.printable(study)) + cluster.flags()
                        + "\nWhat it refuses is in: afluente replay --topic rejected" + cluster.flags());
    }
}
