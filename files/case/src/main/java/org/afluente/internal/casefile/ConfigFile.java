package org.afluente.internal.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CorrelationBasis;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.Overrides;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Selection;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.text.TypedText;

/** The settings of config.json that scenarios depend on. */
record ConfigFile(JsonValue root, CaseFormat format) {
    static final String OPENINGS_SOURCE = "training.scenario_source.openings.source";

    private static final long DEFAULT_TREE_SEED = 42;
    private static final int DEFAULT_ITERATIONS = 100;
    private static final int DEFAULT_SIMULATION_SCENARIOS = 2000;
    private static final int LAST_YEAR = 9999;

    /** Stands for the passes of an enumerated or replayed phase until the horizon counts them. */
    private static final int UNCOUNTED = 1;

    private static final Map<String, String> COUNT_KEYS =
            Map.of("training", "forward_passes", "simulation", "num_scenarios");
    private static final List<String> SETTABLE = settableKeys();

    void override(Overrides.Entry entry, CaseFolder folder) {
        String key = entry.key();
        if (SETTABLE.stream().noneMatch(known -> known.equals(key) || known.startsWith(key + "."))) {
            folder.warn(
                    "unknown-key",
                    entry.flag() + ": the key " + TypedText.quote(key)
                            + " is not a setting of the scenarios and has no effect."
                            + likelySetting(key)
                                    .map(known -> " Did you mean \"" + known + "\"?")
                                    .orElse(""));
            return;
        }
        List<String> path = List.of(key.split("\\."));
        dropShortForm(path.subList(0, path.size() - 1));
        root.override(entry);
        // A count has two spellings, and the file may use the other one.
        String phase = path.get(0);
        String count = COUNT_KEYS.get(phase);
        if (count != null && path.size() > 1) {
            if (path.get(1).equals(count) && root.peek(phase).peek("selection").isObject()) {
                root.put(List.of(phase, "selection", count), "null");
            } else if (path.get(1).equals("selection")
                    && root.peek(phase).peek("selection").peek(count).isPresent()) {
                root.put(List.of(phase, count), "null");
            }
        }
    }

    /** The file may give a scheme as a word and years as a list, which have no members to set. */
    private void dropShortForm(List<String> path) {
        if (path.size() == 3 && path.get(1).equals("scenario_source")) {
            JsonValue value = root.peek(path.get(0)).peek(path.get(1)).peek(path.get(2));
            if (value.isPresent() && !value.isObject()) {
                root.put(path, "null");
            }
        }
    }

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
        JsonValue trainingSeed = trainingSource.get("seed");
        boolean sharesSeed = format == CaseFormat.UNTIL_0_12 && trainingSeed.isPresent();
        JsonValue treeSeed = training.get("tree_seed");
        String negativity = nonNegativityMethod();
        return new Settings(
                treeSeed.isPresent() ? Math.abs(treeSeed.wholeNumber()) : DEFAULT_TREE_SEED,
                trains ? iterations(training.get("stopping_rules")) : 0,
                selection(training) != Selection.SAMPLED
                        ? UNCOUNTED
                        : trains
                                ? passes.integer(1, SizeLimits.SCENARIOS)
                                : passes.integerOr(0, 0, SizeLimits.SCENARIOS),
                source(trainingSource, trainingSeed, trains).selecting(selection(training)),
                !simulates
                        ? 0
                        : selection(simulation) != Selection.SAMPLED
                                ? UNCOUNTED
                                : scenarios.integerOr(DEFAULT_SIMULATION_SCENARIOS, 0, SizeLimits.SCENARIOS),
                source(simulationSource, sharesSeed ? trainingSeed : simulationSource.get("seed"), simulates)
                        .selecting(simulates ? selection(simulation) : Selection.SAMPLED),
                estimation(root.get("estimation")),
                negativity.startsWith("truncation"),
                format != CaseFormat.FROM_0_14);
    }

    void warnOfIdleLagKeys(NoiseLaw law, CaseFolder folder) {
        List<String> idle = Stream.of("max_order", "order_selection")
                .filter(key -> root.peek("estimation").peek(key).isPresent())
                .map(key -> "estimation." + key)
                .toList();
        if (law.ownLags().isPresent() && !idle.isEmpty()) {
            folder.warn(
                    "order-unused",
                    String.join(" and ", idle) + (idle.size() == 1 ? " is" : " are") + " not used: " + law.label()
                            + " noise always has " + law.ownLags().getAsInt() + " lags");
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

    private String nonNegativityMethod() {
        JsonValue method = root.get("modeling").get("inflow_non_negativity").get("method");
        return method.isPresent()
                ? method.choice("none", "penalty", "truncation", "truncation_with_penalty")
                : "penalty";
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
        source.warnOfKeysBesides("seed", "inflow", "load", "ncs", "historical_years", "openings");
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
                years(source.get("historical_years")));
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

    private static List<Integer> years(JsonValue years) {
        if (years.isObject()) {
            if (years.isOverridden()
                    && !(years.get("from").isPresent() && years.get("to").isPresent())) {
                throw years.error("a range needs both from and to", "Set the other one too.");
            }
            int from = years.get("from").integer(1, LAST_YEAR);
            int to = years.get("to").integer(1, LAST_YEAR);
            if (from > to) {
                throw years.error("the range runs backwards, from " + from + " to " + to, "Swap the two years.");
            }
            return IntStream.rangeClosed(from, to).boxed().toList();
        }
        if (years.isPresent() && years.list().isEmpty()) {
            throw years.error("the list is empty", "Name some years, or remove the key to replay all of them.");
        }
        return years.list().stream()
                .map(year -> year.integer(1, LAST_YEAR))
                .sorted()
                .distinct()
                .toList();
    }

    private Estimation estimation(JsonValue estimation) {
        estimation.warnOfKeysBesides(
                "max_order",
                "order_selection",
                "min_observations_per_season",
                "max_coefficient_magnitude",
                "noise",
                "correlation");
        JsonValue noise = estimation.get("noise");
        JsonValue correlation = estimation.get("correlation");
        JsonValue selection = estimation.get("order_selection");
        JsonValue magnitude = estimation.get("max_coefficient_magnitude");
        if (magnitude.isPresent() && magnitude.number() < 0) {
            throw magnitude.error("a magnitude cannot be negative", "Give a positive bound, or remove the key.");
        }
        return new Estimation(
                estimation.get("max_order").integerOr(Estimation.DEFAULT.maxOrder(), 0, SizeLimits.LAGS),
                selection.isPresent()
                        && selection.choice("pacf", "pacf_annual", "fixed").equals("pacf_annual"),
                estimation
                        .get("min_observations_per_season")
                        .integerOr(Estimation.DEFAULT.minObservationsPerSeason(), 0, Integer.MAX_VALUE),
                magnitude.isPresent() ? magnitude.number() : Estimation.DEFAULT.maxCoefficientMagnitude(),
                format != CaseFormat.UNTIL_0_12,
                noise.isPresent() ? noise.choice(NoiseLaw.class) : NoiseLaw.NORMAL,
                correlation.isPresent() ? correlation.choice(CorrelationBasis.class) : CorrelationBasis.RESIDUALS);
    }

    private static Optional<String> likelySetting(String key) {
        return TypedText.likely(key, SETTABLE)
                .or(() -> SETTABLE.stream()
                        .filter(known -> known.endsWith("." + key.substring(key.lastIndexOf('.') + 1)))
                        .findFirst());
    }

    private static List<String> settableKeys() {
        List<String> keys = new ArrayList<>(List.of(
                "training.tree_seed",
                "training.stopping_rules",
                OPENINGS_SOURCE,
                "estimation.max_order",
                "estimation.order_selection",
                "estimation.min_observations_per_season",
                "estimation.max_coefficient_magnitude",
                "estimation.noise",
                "estimation.correlation",
                "modeling.inflow_non_negativity.method"));
        for (Phase phase : Phase.values()) {
            String count = Objects.requireNonNull(COUNT_KEYS.get(phase.label()));
            Stream.of("enabled", count, "selection.method", "selection." + count)
                    .forEach(key -> keys.add(phase.label() + "." + key));
            Stream.of(
                            "seed",
                            "inflow.scheme",
                            "load.scheme",
                            "ncs.scheme",
                            "historical_years",
                            "historical_years.from",
                            "historical_years.to")
                    .forEach(key -> keys.add(phase.label() + ".scenario_source." + key));
        }
        return keys;
    }
}
