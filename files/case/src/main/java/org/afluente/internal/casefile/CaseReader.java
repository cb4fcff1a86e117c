package org.afluente.internal.casefile;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.ClassData;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.ExternalValues;
import org.afluente.internal.model.input.FlowSeries;
import org.afluente.internal.model.input.InflowData;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.SamplingMethod;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.SeasonalStats;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.SuppliedTree;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.tables.json.JsonValue;
import org.jspecify.annotations.Nullable;

/** Reads a case folder in the format of Cobre 0.5.1 to 0.18, or of Novomodelo. Bad input throws InputException. */
public final class CaseReader {
    private static final String TABLE_EXTENSIONS = " (.csv or .parquet)";

    private final CaseFolder folder;
    private final ConfigFile config;
    private final StagesFile stages;
    private final @Nullable PolicyGraph graph;
    private final Map<EntityClass, Roster> rosters = new EnumMap<>(EntityClass.class);
    private final List<FlowSeries> history;
    private final @Nullable String novomodeloSign;
    private final CaseFormat format;
    private final Settings settings;
    private final Overrides used;

    private CaseReader(Path directory, Overrides overrides) {
        folder = new CaseFolder(directory);
        JsonValue configJson = folder.requireJson(CaseFile.CONFIG);
        JsonValue stagesJson = folder.requireJson(CaseFile.STAGES);
        JsonValue hydrosJson = folder.requireJson(CaseFile.HYDROS);
        stages = new StagesFile(stagesJson);
        graph = GraphFile.read(stagesJson.get("policy_graph"), stages);
        rosters.put(EntityClass.INFLOW, Roster.read(EntityClass.INFLOW, hydrosJson));
        folder.finish(CaseFile.STAGES, stagesJson);
        folder.finish(CaseFile.HYDROS, hydrosJson);
        rosters.put(EntityClass.LOAD, Roster.readOptional(EntityClass.LOAD, folder));
        rosters.put(EntityClass.NCS, Roster.readOptional(EntityClass.NCS, folder));
        history = folder.table(
                        CaseFile.INFLOW_HISTORY,
                        "hydro_id",
                        table -> new HistoryTable(table, roster(EntityClass.INFLOW)).read(folder))
                .orElse(List.of());
        // Before the overrides, so that the spelling of a --set key never changes the numbers.
        novomodeloSign = NovomodeloSign.find(folder, configJson).orElse(null);
        format = novomodeloSign != null
                ? CaseFormat.NOVOMODELO
                : CaseFormat.recognise(configJson, stagesJson, hydrosJson, history);
        config = new ConfigFile(configJson, format);
        overrides.entries().forEach(entry -> new ConfigOverrides(configJson).apply(entry, folder));
        used = configJson.overrides();
        settings = config.settings();
        config.warnOfIdleKeys(folder);
        config.refuseIdleYears(
                stages.study().stream().anyMatch(stage -> stage.method() == SamplingMethod.HISTORICAL_RESIDUALS));
    }

    /** {@code overrides} replace values of config.json, by dotted key. */
    public static CaseData read(Path directory, Map<String, String> overrides) {
        return read(directory, Overrides.set(overrides));
    }

    public static CaseData read(Path directory, Overrides overrides) {
        return read(directory, overrides, List.of());
    }

    /** {@code readElsewhere} are the command's other inputs, which draw no warning for lying in the case's folder. */
    public static CaseData read(Path directory, Overrides overrides, List<Path> readElsewhere) {
        return new CaseReader(directory, overrides).caseData(readElsewhere);
    }

    /** The case's {@code past_inflows} alone: by hydro id, newest first. */
    public static SortedMap<Integer, double[]> pastInflows(Path directory) {
        CaseFolder folder = new CaseFolder(directory);
        Roster hydros = Roster.read(EntityClass.INFLOW, folder.requireJson(CaseFile.HYDROS));
        return InitialConditions.read(folder, hydros).pastInflows();
    }

    private CaseData caseData(List<Path> readElsewhere) {
        ClassData hydros = classData(EntityClass.INFLOW);
        requireInflowSource(hydros);
        ClassData loads = classData(EntityClass.LOAD);
        ClassData ncs = classData(EntityClass.NCS);
        InflowData inflows = inflowData();
        Correlation correlation = folder.json(
                        CaseFile.CORRELATION, json -> CorrelationFile.read(json, this::roster, stages, folder))
                .orElse(null);
        SuppliedTree tree = suppliedTree();
        folder.finish(CaseFile.CONFIG, config.root());
        folder.warnOfOtherFiles(readElsewhere);
        return new CaseData(
                new CaseData.Reading(
                        folder.name(),
                        folder.fileNames(),
                        folder.findings(),
                        used,
                        config.fit().lawKey(),
                        novomodeloSign),
                settings,
                new CaseData.Calendar(stages.study(), stages.preStudy(), stages.seasons(), graph),
                new CaseData.Classes(hydros, loads, ncs),
                inflows,
                correlation,
                tree);
    }

    private ClassData classData(EntityClass entityClass) {
        Roster roster = roster(entityClass);
        ModelTables tables = new ModelTables(roster, stages);
        List<SeasonalStats> stats = folder.table(
                        CaseFile.stats(entityClass), roster.idColumn(), table -> tables.stats(table, folder))
                .orElse(List.of());
        return new ClassData(roster.entities(), stats, BlockFactorsFile.read(folder, roster, stages), external(roster));
    }

    private @Nullable ExternalValues external(Roster roster) {
        boolean used = Arrays.stream(Phase.values())
                .anyMatch(phase -> (phase.iterations(settings) > 0
                                || phase.source(settings).enumerates())
                        && phase.source(settings).scheme(roster.entityClass()) == Scheme.EXTERNAL);
        CaseFile file = CaseFile.external(roster.entityClass());
        if (!used) {
            folder.warnOfUnused(
                    file,
                    "no phase that runs has the external scheme for "
                            + roster.entityClass().label());
            return null;
        }
        return folder.table(file, "scenario_id", table -> ExternalTable.read(table, roster, stages))
                .orElseThrow(() -> folder.missing(
                        file,
                        TABLE_EXTENSIONS,
                        "The external scheme for " + roster.entityClass().label()
                                + " reads it: add it, or choose another scheme."));
    }

    private InflowData inflowData() {
        ModelTables tables = new ModelTables(roster(EntityClass.INFLOW), stages);
        InitialConditions initial = InitialConditions.read(folder, roster(EntityClass.INFLOW));
        initial.warnOfIdleRows(stages.study().get(0).start(), folder);
        return new InflowData(
                folder.table(CaseFile.INFLOW_AR, "hydro_id", tables::autoregression)
                        .orElse(null),
                folder.table(CaseFile.INFLOW_ANNUAL, "hydro_id", tables::annual).orElse(List.of()),
                history,
                initial.pastInflows(),
                initial.recentObservations());
    }

    /** Cobre reads an empty statistics table as "no inflow". With no table at all, a file was probably forgotten. */
    private void requireInflowSource(ClassData hydros) {
        if (hydros.entities().isEmpty()
                || !history.isEmpty()
                || hydros.external() != null
                || folder.hasTable(CaseFile.INFLOW_STATS)) {
            return;
        }
        String name = folder.fileNames().get(CaseFile.INFLOW_HISTORY);
        String fix = "Give the hydros a history to fit, or a model in " + CaseFile.INFLOW_STATS.stem() + ".";
        throw name == null
                ? folder.missing(CaseFile.INFLOW_HISTORY, TABLE_EXTENSIONS, fix)
                : new InputException(name, "the table has no rows", fix);
    }

    private @Nullable SuppliedTree suppliedTree() {
        Optional<Boolean> fromFile = config.openingsFromFile();
        boolean present = folder.hasTable(CaseFile.NOISE_OPENINGS);
        if (fromFile.orElse(present && format.isBefore(CaseFormat.FROM_0_14))) {
            return folder.table(CaseFile.NOISE_OPENINGS, "opening_index", table -> OpeningsTable.read(table, stages))
                    .orElseThrow(() -> folder.missing(
                            CaseFile.NOISE_OPENINGS,
                            TABLE_EXTENSIONS,
                            "Add it, or set " + ConfigFile.OPENINGS_SOURCE + " to generated."));
        }
        folder.warnOfUnused(
                CaseFile.NOISE_OPENINGS,
                fromFile.isPresent()
                        ? ConfigFile.OPENINGS_SOURCE + " is generated"
                        : "a case in this format reads it only when " + ConfigFile.OPENINGS_SOURCE + " is file");
        return null;
    }

    private Roster roster(EntityClass entityClass) {
        return Objects.requireNonNull(rosters.get(entityClass));
    }
}
