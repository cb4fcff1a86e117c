package org.afluente.internal.service.roller;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.avro.ClosedStage;
import org.afluente.avro.ForecastStage;
import org.afluente.avro.OutlookKey;
import org.afluente.avro.OutlookStage;
import org.afluente.avro.OutlookValue;
import org.afluente.internal.edition.Edition;
import org.afluente.internal.edition.Fan;
import org.afluente.internal.edition.PastStage;
import org.afluente.internal.edition.RollingCase;
import org.afluente.internal.model.Vectors;
import org.afluente.internal.model.calendar.DatePeriod;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.ForecastBand;
import org.afluente.internal.runstore.kafka.ClusterClients;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A study's records on the outlooks topic, and what an edition changes in them. */
final class Outlooks {
    private static final int CLOSED_STAGES = 24;

    private final RollingCase rolling;
    private final @Nullable String period;
    private Map<OutlookKey, OutlookValue> stored;

    Outlooks(RollingCase rolling, Map<OutlookKey, OutlookValue> stored) {
        this.rolling = rolling;
        this.stored = stored;
        period = DatePeriod.of(rolling.own().horizon().data())
                .map(DatePeriod::label)
                .orElse(null);
    }

    /** The outlooks of an edition. {@code follows} says that the stored ones are the previous edition's. */
    Map<OutlookKey, OutlookValue> of(Edition edition, boolean follows, List<Integer> awaited) {
        List<Entity> hydros = edition.hydros();
        List<OutlookKey> keys = Stream.concat(hydros.stream().map(Entity::id), Stream.of((Integer) null))
                .map(id -> new OutlookKey(rolling.name(), id))
                .toList();
        String run = edition.run().id();
        boolean drawn = !follows
                && keys.stream()
                        .map(stored::get)
                        .allMatch(old -> old != null && old.getRun().equals(run));
        List<List<Fan>> fans = drawn ? List.of() : Fan.of(edition.study());
        Map<OutlookKey, OutlookValue> outlooks = new LinkedHashMap<>();
        for (int slot = 0; slot < keys.size(); slot++) {
            OutlookKey key = keys.get(slot);
            OutlookValue old = stored.get(key);
            outlooks.put(
                    key,
                    new OutlookValue(
                            run,
                            slot < hydros.size() ? hydros.get(slot).name() : "",
                            period,
                            drawn ? Objects.requireNonNull(old).getStages() : stages(edition, fans.get(slot), old),
                            closed(edition.past(), slot),
                            awaited.stream()
                                    .filter(id -> key.getHydroId() == null || id.equals(key.getHydroId()))
                                    .toList(),
                            forecast(edition, slot)));
        }
        return outlooks;
    }

    /** The stored ones, for a study that has ended. */
    Map<OutlookKey, OutlookValue> awaitingNone() {
        Map<OutlookKey, OutlookValue> outlooks = new LinkedHashMap<>();
        stored.forEach((key, old) -> outlooks.put(
                key,
                new OutlookValue(
                        old.getRun(),
                        old.getName(),
                        old.getPeriod(),
                        old.getStages(),
                        old.getClosed(),
                        List.of(),
                        old.getForecast())));
        return outlooks;
    }

    /** The ids of the hydros that have another value in a stage which was closed before. */
    List<Integer> corrected(Map<OutlookKey, OutlookValue> outlooks) {
        return outlooks.entrySet().stream()
                .filter(each ->
                        each.getKey().getHydroId() != null && differ(stored.get(each.getKey()), each.getValue()))
                .map(each -> each.getKey().getHydroId())
                .sorted()
                .toList();
    }

    /** The records that turn the stored outlooks into these. They count as stored from now on. */
    List<ProducerRecord<byte[], byte[]>> replaceWith(Map<OutlookKey, OutlookValue> outlooks, ClusterClients clients) {
        List<ProducerRecord<byte[], byte[]>> records = Stream.concat(
                        outlooks.keySet().stream(), stored.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(outlooks.get(key), stored.get(key)))
                .map(key -> clients.record(Topic.OUTLOOKS, key, outlooks.get(key)))
                .toList();
        stored = outlooks;
        return records;
    }

    private static boolean differ(@Nullable OutlookValue old, OutlookValue now) {
        return old != null
                && old.getClosed().stream()
                        .anyMatch(before -> now.getClosed().stream()
                                .anyMatch(after -> after.getStartDate().equals(before.getStartDate())
                                        && after.getValueM3s() != before.getValueM3s()));
    }

    private static List<OutlookStage> stages(Edition edition, List<Fan> fans, @Nullable OutlookValue previous) {
        Map<String, Double> medians = new HashMap<>();
        if (previous != null) {
            previous.getStages().forEach(stage -> medians.put(stage.getStartDate(), stage.getP50()));
        }
        List<OutlookStage> stages = new ArrayList<>();
        for (Stage stage : edition.run().stages()) {
            Fan fan = fans.get(stages.size());
            String start = stage.start().toString();
            stages.add(new OutlookStage(
                    start,
                    stage.end().toString(),
                    fan.mean(),
                    fan.p05(),
                    fan.p25(),
                    fan.p50(),
                    fan.p75(),
                    fan.p95(),
                    medians.get(start)));
        }
        return stages;
    }

    private static List<ForecastStage> forecast(Edition edition, int slot) {
        ForecastBand band = edition.forecast().bands().get(slot);
        List<Stage> stages = edition.run().stages();
        return band == null
                ? List.of()
                : IntStream.range(0, stages.size())
                        .filter(band::has)
                        .mapToObj(stage -> new ForecastStage(
                                stages.get(stage).start().toString(),
                                stages.get(stage).end().toString(),
                                band.mean()[stage],
                                band.low()[stage],
                                band.high()[stage]))
                        .toList();
    }

    /** The slot after the last is the sum. */
    private static List<ClosedStage> closed(List<PastStage> past, int slot) {
        return past.stream()
                .skip(Math.max(0, past.size() - CLOSED_STAGES))
                .map(stage -> {
                    boolean isSum = slot == stage.valuesM3s().length;
                    return new ClosedStage(
                            stage.stage().start().toString(),
                            stage.stage().end().toString(),
                            isSum ? Vectors.sum(stage.valuesM3s()) : stage.valuesM3s()[slot],
                            isSum || Double.isNaN(stage.noise()[slot]) ? null : Double.valueOf(stage.noise()[slot]),
                            isSum
                                    ? !stage.estimated().isEmpty()
                                    : stage.estimated().get(slot));
                })
                .toList();
    }
}
