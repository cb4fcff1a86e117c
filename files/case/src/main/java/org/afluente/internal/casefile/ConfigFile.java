package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.tables.json.JsonValue;

/** The settings of config.json that scenarios depend on. */
record ConfigFile(JsonValue root, CaseFormat format) {
    static final String OPENINGS_SOURCE = "training.scenario_source.openings.source";

    private static final long DEFAULT_TREE_SEED = 42;
    private static final int DEFAULT_ITERATIONS = 100;
    private static final int DEFAULT_SIMULATION_SCENARIOS = 2000;

    /** Stands for the passes of an enumerated or replayed phase until the horizon counts them. */
    private static final int UNCOUNTED = 1;

    /** Of values that are wrong together, one that a flag wrote, or else the first. */
    private static JsonValue culprit(JsonValue first, JsonValue second) {
        return second.isOverridden() && !first.isOverridden() ? second : first;
    }

    Settings settings() {
        JsonValue training = root.get("training");
        JsonValue simulation = root.get("simulation");
        boolean trains = training.get("enabled").flagOr(true);
        boolean simulates = simulation.get("enabled").flagOr(false);
        JsonValue passes = count(training, "forward_passes");
        JsonValue scenarios = count(simulation, "num_scenarios");
        JsonValue trainingSource = training.get("scenario_source");
        JsonValue simulationSource =
                simulation.get("scenario_source").isPresent() ? simulation.get("scenario_source") : trainingSource;
        if (simulation.get("scenario_source").peek("openings").isPresent()) {
            throw simulationSource
                    .peek("openings")
                    .error("simulation has no openings of its own", "Move the key to training.scenario_source.");
        }
        if (selection(training) == Selection.REPLAY) {
            throw training.get("selection")
                    .get("method")
                    .error("replay is only for the simulation", "Train with sampled or enumerated.");
        }
        JsonValue trainingSeed = trainingSource.get("seed");
        JsonValue ownSeed = simulationSource.get("seed");
        Selection simulated = selection(simulation);
        JsonValue rules = training.get("stopping_rules");
        if (!trains) {
            training.passOver("stopping_rules");
        }
        JsonValue treeSeed = training.get("tree_seed");

        return new Settings(
                treeSeed.isPresent() ? Math.abs(treeSeed.wholeNumber()) : DEFAULT_TREE_SEED,
                trains ? iterations(rules) : 0,
                selection(training) != Selection.SAMPLED
                        ? UNCOUNTED
                        : trains
                                ? passes.integer(1, SizeLimits.SCENARIOS)
                                : passes.integerOr(0, 0, SizeLimits.SCENARIOS),
                source(trainingSource, trainingSeed, trains).selecting(selection(training)),
                !simulates
                        ? 0
                        : simulated != Selection.SAMPLED
                                ? UNCOUNTED
                                : scenarios.integerOr(DEFAULT_SIMULATION_SCENARIOS, 0, SizeLimits.SCENARIOS),
                source(simulationSource, sharesSeed() ? trainingSeed : ownSeed, simulates)
                        .selecting(simulates ? simulated : Selection.SAMPLED),
                fit().estimation(),
                truncates(),
                format.isBefore(CaseFormat.FROM_0_14),
                root.get("sampling").get("matched").flagOr(format == CaseFormat.NOVOMODELO));
    }

    FitSettings fit() {
        return new FitSettings(root, format);
    }

    void warnOfIdleKeys(CaseFolder folder) {
        fit().warnOfIdleKeys(folder);
        warnOfIdleCount(root.get("training"), "forward_passes", folder);
        warnOfIdleCount(root.get("simulation"), "num_scenarios", folder);
        warnOfIdleSeed(folder);
        // A law that is never truncated says so itself.
        if (asksForTruncation() && !truncates() && fit().estimation().noise().isTruncated()) {
            folder.warn(
                    "truncation-unused",
                    negativity().place()
                            + ": Novomodelo truncates in the solver, so inflows and their lags may be negative here. To raise them to 0, pass --set "
                            + negativity().path() + "=truncation.");
        }
    }

    private boolean sharesSeed() {
        return format == CaseFormat.UNTIL_0_12 && seed(Phase.TRAINING).isPresent();
    }

    private JsonValue seed(Phase phase) {
        return root.peek(phase.label()).peek("scenario_source").peek("seed");
    }

    private void warnOfIdleSeed(CaseFolder folder) {
        JsonValue own = seed(Phase.SIMULATION);
        JsonValue source = root.peek("simulation").peek("scenario_source");
        boolean draws =
                Arrays.stream(EntityClass.values()).anyMatch(drawn -> scheme(source, drawn) == Scheme.OUT_OF_SAMPLE);
        if (draws
                && sharesSeed()
                && own.isPresent()
                && !own.text().equals(seed(Phase.TRAINING).text())) {
            folder.warn(
                    "seed-unused",
                    own.place()
                            + " is not used: a case in the format of Cobre up to 0.12 simulates with training's seed.");
        }
    }

    private void warnOfIdleCount(JsonValue phase, String key, CaseFolder folder) {
        JsonValue count = count(phase, key);
        if (count.isPresent() && selection(phase) != Selection.SAMPLED) {
            folder.warn(
                    "count-unused",
                    count.place() + " is not used: " + selection(phase).label()
                            + " selection counts its own passes. Remove the key, or select sampled.");
        }
    }

    /** Refuses historical_years in a phase that replays nothing: they were probably meant for the other phase. */
    void refuseIdleYears(boolean treeIsHistorical) {
        for (Phase phase : Phase.values()) {
            JsonValue source = root.peek(phase.label()).peek("scenario_source");
            boolean used = scheme(source, EntityClass.INFLOW) == Scheme.HISTORICAL
                    || (phase == Phase.TRAINING && treeIsHistorical);
            if (!used && source.peek("historical_years").isPresent()) {
                throw culprit(source.peek("historical_years"), source.peek("inflow"))
                        .error(
                                "no class of this phase uses the historical scheme",
                                "Set its inflow.scheme to historical, or remove historical_years.");
            }
        }
    }

    /** Empty where the file does not say. */
    Optional<Boolean> openingsFromFile() {
        JsonValue openings = root.get("training").get("scenario_source").get("openings");
        return openings.isPresent()
                ? Optional.of(openings.get("source").choice("generated", "file").equals("file"))
                : Optional.empty();
    }

    /** Novomodelo leaves the inflow and its lags as drawn, and makes up the water in the solver. A flag can only mean ours. */
    private boolean truncates() {
        return asksForTruncation()
                && (format != CaseFormat.NOVOMODELO || negativity().isOverridden());
    }

    private boolean asksForTruncation() {
        return negativity().isPresent()
                && negativity()
                        .choice("none", "penalty", "truncation", "truncation_with_penalty")
                        .startsWith("truncation");
    }

    private JsonValue negativity() {
        return root.get("modeling").get("inflow_non_negativity").get("method");
    }

    private static Selection selection(JsonValue phase) {
        JsonValue method = phase.get("selection").get("method");
        return method.isPresent() ? method.choice(Selection.class) : Selection.SAMPLED;
    }

    /** Under {@code selection} from Cobre 0.14, and directly under the phase before. */
    private JsonValue count(JsonValue phase, String key) {
        JsonValue selection = phase.get("selection");

        JsonValue nested = selection.get(key);
        JsonValue direct = phase.get(key);
        if (nested.isPresent() && direct.isPresent() && nested.wholeNumber() != direct.wholeNumber()) {
            throw direct.error("it disagrees with " + nested.path(), "Keep one of the two.");
        }
        if (nested.isPresent() || direct.isPresent()) {
            return nested.isPresent() ? nested : direct;
        }
        return selection.isPresent() ? culprit(nested, direct) : direct;
    }

    private static int iterations(JsonValue rules) {
        int iterations = 0;
        for (JsonValue rule : rules.list()) {
            String type =
                    rule.get("type").choice("iteration_limit", "time_limit", "bound_stalling", "gap", "simulation");
            if (type.equals("iteration_limit")) {
                iterations = Math.max(iterations, rule.get("limit").integer(1, SizeLimits.ITERATIONS));
            }
        }
        return iterations == 0 ? DEFAULT_ITERATIONS : iterations;
    }

    private static ScenarioSource source(JsonValue source, JsonValue seed, boolean enabled) {
        List<Scheme> schemes = Arrays.stream(EntityClass.values())
                .map(entityClass -> scheme(source, entityClass))
                .toList();
        for (EntityClass drawn : EntityClass.values()) {
            if (enabled && scheme(source, drawn) == Scheme.OUT_OF_SAMPLE && !seed.isPresent()) {
                throw culprit(seed, source.peek(drawn.label()))
                        .error(
                                "the out_of_sample scheme needs a seed",
                                "Add a whole number, or pass --set " + seed.path() + "=1.");
            }
        }
        return new ScenarioSource(
                schemes.get(0),
                schemes.get(1),
                schemes.get(2),
                seed.isPresent() ? Math.abs(seed.wholeNumber()) : 0,
                Years.list(source.get("historical_years")));
    }

    private static Scheme scheme(JsonValue source, EntityClass entityClass) {
        JsonValue entry = source.get(entityClass.label());
        if (!entry.isPresent()) {
            return Scheme.IN_SAMPLE;
        }
        JsonValue named = entry.isObject() ? entry.get("scheme") : entry;
        Scheme scheme = named.choice(Scheme.class);
        if (scheme == Scheme.HISTORICAL && entityClass != EntityClass.INFLOW) {
            throw named.error("only inflows have a history to replay", "Use in_sample, out_of_sample or external.");
        }
        return scheme;
    }
}
