package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.BlockFactors;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.tables.json.JsonValue;

/** Reads load_factors.json and non_controllable_factors.json. */
final class BlockFactorsFile {
    private BlockFactorsFile() {}

    static List<BlockFactors> read(CaseFolder folder, Roster roster, StagesFile stages) {
        if (roster.entityClass() == EntityClass.INFLOW) {
            return List.of();
        }
        CaseFile file = roster.entityClass() == EntityClass.LOAD ? CaseFile.LOAD_FACTORS : CaseFile.NCS_FACTORS;
        String key = file.stem().substring("scenarios/".length());
        return folder.json(file, root -> rows(root.get(key).required().list(), roster, stages))
                .orElse(List.of());
    }

    private static List<BlockFactors> rows(List<JsonValue> entries, Roster roster, StagesFile stages) {
        Map<EntityStage, JsonValue> seen = new HashMap<>();
        SortedMap<EntityStage, BlockFactors> rows = new TreeMap<>();
        for (JsonValue entry : entries) {
            Stage stage = stages.studyStageAt(entry.get("stage_id"));
            EntityStage key = new EntityStage(roster.id(entry.get(roster.idColumn())), stage.id());
            JsonValue earlier = seen.put(key, entry);
            if (earlier != null) {
                throw entry.error(
                        "it has the same " + roster.idColumn() + " and stage_id as " + earlier.path(),
                        "Keep one of the two.");
            }
            double[] factors = factors(entry.get("block_factors").required(), stage);
            rows.put(key, new BlockFactors(key.entityId(), stage.id(), factors));
        }
        return List.copyOf(rows.values());
    }

    private static double[] factors(JsonValue list, Stage stage) {
        double[] factors = new double[stage.blocks()];
        Arrays.fill(factors, 1);
        list.byId("block_id").forEach((block, entry) -> {
            if (block < 0 || block >= factors.length) {
                throw entry.get("block_id")
                        .error("stage " + stage.id() + " has no block " + block, "Use the block ids of stages.json.");
            }
            factors[block] = entry.get("factor").number();
            if (factors[block] <= 0) {
                throw entry.get("factor").error("a factor must be above 0", "Correct it, or remove it to use 1.");
            }
        });
        return factors;
    }
}
