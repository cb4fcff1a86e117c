package org.afluente.internal.export;

import static org.afluente.internal.tables.json.JsonOutput.object;

import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.FactorForm;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.model.validation.NoiseStatistics;
import org.afluente.internal.model.validation.ValidationReport;
import org.afluente.internal.tables.json.JsonOutput;

/** The JSON documents of an export. They hold no time, path or offset, so one run always gives the same bytes. */
public final class RunJson {
    /** Raised only by a change that a reader of an older manifest would misread. */
    static final int FORMAT_VERSION = 1;

    static final String GENERATOR = "afluente";

    private RunJson() {}

    public static Map<String, Object> validation(RunDescription run, ValidationReport report) {
        return object(
                "format_version", FORMAT_VERSION,
                "run_id", run.id(),
                "status", report.status(),
                "noise", report.noise().stream().map(RunJson::noise).toList(),
                "clamped_loads", report.clampedLoads(),
                "warnings", report.warnings().stream().map(RunJson::warning).toList());
    }

    /** What {@code check --json} and {@code generate --json} say of the study. */
    public static Map<String, Object> summary(RunDescription run) {
        Provenance provenance = run.provenance();
        Map<String, Object> summary = object(
                "run_id", run.id(),
                "study", run.study(),
                "past_inflows_digest", HexFormat.of().toHexDigits(run.pastInflowsDigest()),
                "provenance",
                        object(
                                "statistics", provenance.statistics().label(),
                                "coefficients", provenance.coefficients().label(),
                                "correlation", provenance.correlation().label(),
                                "openings", provenance.openings().label()),
                "counts",
                        object(
                                "stages", run.stages().size(),
                                "slots", run.slots().size(),
                                "openings", run.openingCount(),
                                "forward", run.forwardCount(),
                                "inverted", run.invertedCount(),
                                "nodes", run.nodeCount(),
                                "backward", run.backwardCount()));
        Estimation fit = run.settings().estimation();
        // Left out of other runs, whose exports keep their bytes.
        boolean thin = run.correlation().isThin();
        if (!run.law().isDefault() || fit.correlation() == CorrelationBasis.FLOWS || thin) {
            Map<String, Object> estimation = object(
                    "noise",
                    fit.noise().label(),
                    "correlation",
                    fit.correlation().label());
            if (thin) {
                estimation.put("factor", FactorForm.THIN.label());
            }
            summary.put("estimation", estimation);
        }
        return summary;
    }

    static Map<String, Object> manifest(RunDescription run, Collection<String> files) {
        Settings settings = run.settings();
        RunOptions options = run.options();

        Map<String, Object> manifest = object("generator", GENERATOR, "format_version", run.format());
        manifest.putAll(summary(run));
        manifest.putAll(object(
                "files", files,
                "tree_seed", Long.toUnsignedString(settings.treeSeed()),
                "training", phase(Phase.TRAINING, settings),
                "simulation", phase(Phase.SIMULATION, settings),
                "options",
                        object(
                                "values", options.values(),
                                "exhaustive", options.exhaustive(),
                                "complete_tree", options.completeTree(),
                                "backward_samples", options.backwardSamples(),
                                "truncate_inflows", settings.truncateInflows()),
                "slots", run.slots().stream().map(RunJson::slot).toList(),
                "stages", run.stages().stream().map(RunJson::stage).toList()));
        // Left out of other runs, whose exports keep their bytes.
        if (!run.shifts().isEmpty()) {
            manifest.put(
                    "noise_shifts",
                    run.shifts().stream()
                            .map(each -> object(
                                    "stage_id", run.stages().get(each.stage()).id(),
                                    "shift", JsonOutput.row(each.shift()),
                                    "scale", JsonOutput.row(each.scale())))
                            .toList());
        }
        if (settings.matchedOpenings()) {
            manifest.put("matched_openings", true);
        }
        if (run.graph() != null) {
            manifest.put(
                    "graph",
                    object(
                            "training_enumerated",
                            settings.training().enumerates(),
                            "simulation_enumerated",
                            settings.simulation().enumerates(),
                            "iteration_limit",
                            settings.iterations()));
        }
        return manifest;
    }

    static Map<String, Object> correlation(Correlation correlation) {
        Map<String, Object> profiles = new TreeMap<>();
        for (Correlation.Profile profile : correlation.profiles()) {
            profiles.put(
                    profile.name(),
                    object(
                            "correlation_groups",
                            profile.groups().stream().map(RunJson::group).toList()));
        }
        if (profiles.isEmpty()) {
            // Cobre refuses a file without a profile.
            profiles.put(Correlation.DEFAULT_PROFILE, object("correlation_groups", List.of()));
        }
        List<Map<String, Object>> schedule = correlation.schedule().entrySet().stream()
                .map(entry -> object("stage_id", entry.getKey(), "profile_name", entry.getValue()))
                .toList();
        return object("method", "spectral", "profiles", profiles, "schedule", schedule);
    }

    private static Map<String, Object> group(Correlation.Group group) {
        return object(
                "name", group.name(),
                "entities",
                        group.members().stream()
                                .map(member -> object("type", member.entityClass(), "id", member.id()))
                                .toList(),
                "matrix", Arrays.stream(group.rows()).map(JsonOutput::row).toList());
    }

    private static Map<String, Object> warning(Finding warning) {
        return object("code", warning.code(), "message", warning.message(), "hydro_id", warning.hydroId());
    }

    private static Map<String, Object> noise(ValidationReport.SourceNoise source) {
        NoiseStatistics.Summary statistics = source.statistics();
        return object(
                "class", source.entityClass().label(),
                "source", source.source(),
                "scenarios", source.scenarios(),
                "count", statistics.count(),
                "mean", statistics.mean(),
                "std", statistics.std(),
                "min", statistics.min(),
                "max", statistics.max(),
                "extreme_count", statistics.extremeCount());
    }

    private static Map<String, Object> phase(Phase phase, Settings settings) {
        ScenarioSource source = phase.source(settings);
        return object(
                "iterations", phase.iterations(settings),
                "scenarios", phase.scenarios(settings),
                "seed", Long.toUnsignedString(source.seed()),
                "inflow", source.inflow(),
                "load", source.load(),
                "ncs", source.ncs());
    }

    private static Map<String, Object> slot(EntityModel model) {
        Entity entity = model.entity();
        return object(
                "entity_index", model.slot(), "class", entity.entityClass(), "id", entity.id(), "name", entity.name());
    }

    private static Map<String, Object> stage(Stage stage) {
        return object(
                "id", stage.id(),
                "start_date", stage.start().toString(),
                "end_date", stage.end().toString(),
                "season_id", stage.seasonId() == Stage.NO_SEASON ? null : stage.seasonId(),
                "openings", stage.openings(),
                "sampling_method", stage.method(),
                "blocks", stage.blocks());
    }
}
