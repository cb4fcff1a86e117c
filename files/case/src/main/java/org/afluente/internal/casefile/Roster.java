package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.table.Table;

/** The entities of one class, in slot order, and the check that an id names one of them. */
final class Roster {
    private final EntityClass entityClass;
    private final List<Listing> members;
    private final int[] ids;

    private Roster(EntityClass entityClass, List<Listing> members) {
        this.entityClass = entityClass;
        this.members = members;
        ids = members.stream().mapToInt(member -> member.entity.id()).sorted().toArray();
    }

    static Roster readOptional(EntityClass entityClass, CaseFolder folder) {
        return folder.json(file(entityClass), json -> read(entityClass, json))
                .orElse(new Roster(entityClass, List.of()));
    }

    static Roster read(EntityClass entityClass, JsonValue root) {
        String key = file(entityClass).stem().substring("system/".length());
        JsonValue list = root.get(key).required();
        SizeLimits.require(list.place(), key, list.list().size(), SizeLimits.SLOTS);
        List<JsonValue> entries = new ArrayList<>(list.byId("id").values());
        if (entityClass == EntityClass.INFLOW
                && entries.stream()
                        .anyMatch(entry -> entry.get("operational_start_date").isPresent())) {
            // The sort is stable, so ids still order the hydros of one date.
            Map<JsonValue, LocalDate> starts = new HashMap<>();
            entries.forEach(entry ->
                    starts.put(entry, entry.get("operational_start_date").date()));
            entries.sort(Comparator.comparing(entry -> Objects.requireNonNull(starts.get(entry))));
        }
        return new Roster(
                entityClass,
                entries.stream().map(entry -> member(entityClass, entry)).toList());
    }

    EntityClass entityClass() {
        return entityClass;
    }

    List<Entity> entities() {
        return members.stream().map(Listing::entity).toList();
    }

    List<Listing> members() {
        return members;
    }

    int size() {
        return ids.length;
    }

    /** The id at a rank of {@link #rank}. */
    int id(int rank) {
        return ids[rank];
    }

    String idColumn() {
        return switch (entityClass) {
            case INFLOW -> "hydro_id";
            case LOAD -> "bus_id";
            case NCS -> "ncs_id";
        };
    }

    /** The place of the row's entity among the ascending ids. */
    int rank(Table table, int column) {
        int id = table.integer(column);
        int rank = Arrays.binarySearch(ids, id);
        if (rank < 0) {
            throw table.error(column, unknown(id), "Add it there, or remove its rows.");
        }
        return rank;
    }

    int id(Table table, int column) {
        return ids[rank(table, column)];
    }

    int id(JsonValue value) {
        if (Arrays.binarySearch(ids, value.integer()) < 0) {
            throw value.error(unknown(value.integer()), "Add it there, or remove this entry.");
        }
        return value.integer();
    }

    private String unknown(int id) {
        return entityClass.describe(id) + " is not in " + file(entityClass).stem() + ".json";
    }

    private static Listing member(EntityClass entityClass, JsonValue entry) {
        double capacityMw =
                entityClass == EntityClass.NCS ? entry.get("max_generation_mw").number() : 0;
        if (capacityMw < 0) {
            throw entry.get("max_generation_mw").error("a capacity cannot be negative", "Give 0 or more.");
        }
        return new Listing(
                new Entity(
                        entityClass,
                        entry.get("id").integer(),
                        entry.get("name").textOr(""),
                        capacityMw),
                entry.get("entry_stage_id").integerOr(Integer.MIN_VALUE, Integer.MIN_VALUE, Integer.MAX_VALUE),
                entry.get("exit_stage_id").integerOr(Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    private static CaseFile file(EntityClass entityClass) {
        return switch (entityClass) {
            case INFLOW -> CaseFile.HYDROS;
            case LOAD -> CaseFile.BUSES;
            case NCS -> CaseFile.NCS;
        };
    }

    record Listing(Entity entity, int entryStageId, int exitStageId) {
        boolean isActive(int stageId) {
            return entryStageId <= stageId && stageId < exitStageId;
        }
    }
}
