package org.afluente.internal.casefile;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.table.Table;
import org.jspecify.annotations.Nullable;

/** The stages and seasons of stages.json. */
final class StagesFile {
    private static final int LAST_DAY_OF_MONTH = 31;

    private final @Nullable Seasons seasons;
    private final List<Stage> study;
    private final List<Stage> preStudy;
    private final int[] ids;

    StagesFile(JsonValue root) {
        JsonValue definitions = root.get("season_definitions");
        seasons = definitions.isPresent() ? seasons(definitions) : null;

        study = stages(root.get("stages").required(), this::studyStage);
        preStudy = stages(
                root.get("pre_study_stages"),
                entry -> stage(entry, entry.get("id").integer(Integer.MIN_VALUE, -1), 0, SamplingMethod.SAA, 0));
        if (study.isEmpty()) {
            throw root.get("stages").error("the list is empty", "A study needs at least one stage.");
        }
        ids = study.stream().mapToInt(Stage::id).toArray();
    }

    @Nullable
    Seasons seasons() {
        return seasons;
    }

    List<Stage> study() {
        return study;
    }

    List<Stage> preStudy() {
        return preStudy;
    }

    /** Negative where no study stage has the id. */
    int position(int id) {
        return Arrays.binarySearch(ids, id);
    }

    Stage studyStageAt(JsonValue id) {
        int position = position(id.integer());
        if (position < 0) {
            throw id.error(unknown(id.integer()), advice());
        }
        return study.get(position);
    }

    /** A study stage, or any negative id: those carry the statistics of the lags, and need not be declared. */
    int modelStageId(Table table, int column) {
        int id = table.integer(column);
        if (id >= 0 && position(id) < 0) {
            throw table.error(column, unknown(id), advice());
        }
        return id;
    }

    /**
     * Gives the stage position of a table's current row. Cobre has written both ids and positions in this column, so
     * the values are read as positions where all are in range and at least one is not a declared id.
     */
    IntSupplier positions(Table table) {
        int column = table.require("stage_id");
        boolean positional = ids[ids.length - 1] != ids.length - 1 && holdsPositions(table, column);
        return () -> {
            int id = table.integer(column);
            int position = positional ? id : position(id);
            if (position < 0) {
                throw table.error(column, unknown(id), advice());
            }
            return position;
        };
    }

    private boolean holdsPositions(Table table, int column) {
        boolean undeclared = false;
        try (Table again = table.reopen()) {
            while (again.next()) {
                int value = again.integer(column);
                if (value < 0 || value >= ids.length) {
                    return false;
                }
                undeclared |= position(value) < 0;
            }
        }
        return undeclared;
    }

    private static String unknown(int id) {
        return "stage " + id + " is not in stages.json";
    }

    private String advice() {
        return "The study's stage ids run from " + ids[0] + " to " + ids[ids.length - 1]
                + ": correct the id, or remove the entry.";
    }

    private static List<Stage> stages(JsonValue list, Function<JsonValue, Stage> reader) {
        SizeLimits.require(list.place(), "stages", list.list().size(), SizeLimits.STAGES);
        return list.byId("id").values().stream().map(reader).toList();
    }

    private Stage studyStage(JsonValue entry) {
        JsonValue openings = entry.get("num_openings");
        JsonValue legacy = entry.get("num_scenarios");
        if (openings.isPresent() && legacy.isPresent() && openings.wholeNumber() != legacy.wholeNumber()) {
            throw legacy.error("it disagrees with num_openings", "Keep one of the two.");
        }
        if (!openings.isPresent() && !legacy.isPresent()) {
            openings.refuseMisspelling();
            legacy.refuseMisspelling();
        }
        JsonValue method = entry.get("sampling_method");
        return stage(
                entry,
                entry.get("id").integer(0, Integer.MAX_VALUE),
                (openings.isPresent() ? openings : legacy).integerOr(Stage.AS_EXTERNAL, 1, SizeLimits.OPENINGS),
                method.isPresent() ? method.choice(SamplingMethod.class) : SamplingMethod.SAA,
                blocks(entry.get("blocks")));
    }

    private Stage stage(JsonValue entry, int id, int openings, SamplingMethod method, int blocks) {
        LocalDate start = entry.get("start_date").date();
        LocalDate end = entry.get("end_date").date();
        if (!end.isAfter(start)) {
            throw entry.get("end_date")
                    .error(end + " is not after the start, " + start, "Give the first day after the stage.");
        }
        JsonValue season = entry.get("season_id");
        int seasonId = season.integerOr(Stage.NO_SEASON, 0, Integer.MAX_VALUE);
        if (season.isPresent()
                && seasons != null
                && seasons.seasons().stream().noneMatch(known -> known.id() == seasonId)) {
            throw season.error(
                    "season " + seasonId + " is not in season_definitions",
                    "Define it, or remove the key to go by the start date.");
        }
        return new Stage(id, start, end, seasonId, openings, method, blocks);
    }

    private static int blocks(JsonValue list) {
        SizeLimits.require(list.place(), "blocks", list.list().size(), SizeLimits.BLOCKS);
        SortedMap<Integer, JsonValue> blocks = list.byId("id");
        if (!blocks.isEmpty() && (blocks.firstKey() != 0 || blocks.lastKey() != blocks.size() - 1)) {
            throw list.error(
                    "the block ids do not run from 0 to " + (blocks.size() - 1),
                    "Number the blocks from 0, without gaps.");
        }
        return Math.max(1, blocks.size());
    }

    private static Seasons seasons(JsonValue definitions) {
        Seasons.Cycle cycle = definitions.get("cycle_type").choice(Seasons.Cycle.class);
        JsonValue list = definitions.get("seasons").required();
        SizeLimits.require(list.place(), "seasons", list.list().size(), SizeLimits.STAGES);
        if (list.list().isEmpty()) {
            throw list.error("the list is empty", "Define the seasons, or remove season_definitions.");
        }
        return new Seasons(
                cycle, list.byId("id").values().stream().map(StagesFile::season).toList());
    }

    private static Seasons.Season season(JsonValue entry) {
        int monthStart = entry.get("month_start").integer(1, 12);
        return new Seasons.Season(
                entry.get("id").integer(0, Integer.MAX_VALUE),
                entry.get("label").textOr(""),
                monthStart,
                entry.get("day_start").integerOr(1, 1, LAST_DAY_OF_MONTH),
                entry.get("month_end").integerOr(monthStart, 1, 12),
                entry.get("day_end").integerOr(LAST_DAY_OF_MONTH, 1, LAST_DAY_OF_MONTH));
    }
}
