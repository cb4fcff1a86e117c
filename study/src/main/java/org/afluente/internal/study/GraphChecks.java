package org.afluente.internal.study;

import java.util.List;
import java.util.Optional;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.SizeLimits;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.PolicyGraph;
import org.afluente.internal.model.input.RunOptions;
import org.afluente.internal.model.input.ScenarioSource;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Stage;
import org.afluente.internal.model.run.Phase;

/**
 * Whether a policy graph suits the rest of its case.
 *
 * @param declared false for the chain that enumerated stages without nodes are given
 */
record GraphChecks(CaseData data, PolicyGraph graph, boolean declared) {
    /** Empty for a chain. */
    static Optional<GraphChecks> of(CaseData data, boolean declared) {
        return Optional.ofNullable(data.calendar().graph()).map(graph -> new GraphChecks(data, graph, declared));
    }

    /** What needs neither the external tables nor the numbers of openings. */
    void checkShape(RunOptions options, RunOptions.Names names) {
        if (enumerates()) {
            graph.join().ifPresent(node -> {
                throw error(
                        node,
                        "has " + node.parents().size() + " parents, and enumerated passes need a tree",
                        "Give each path its own nodes, or use sampled selection.");
            });
            SizeLimits.require(
                    data.nameOf(CaseFile.STAGES),
                    "enumerated paths",
                    graph.leaves().size(),
                    SizeLimits.ENUMERATED_PATHS);
        }
        SizeLimits.require(data.nameOf(CaseFile.STAGES), "nodes", graph.nodes().count(), SizeLimits.GRAPH_NODES);
        if (data.suppliedTree() != null) {
            throw new InputException(
                    data.nameOf(CaseFile.NOISE_OPENINGS),
                    "a supplied opening tree does not go with nodes or enumerated passes",
                    "Let the openings be generated, or make the stages a sampled chain.");
        }
        if (options.completeTree()) {
            throw new InputException(
                    names.completeTree(),
                    "the case has a policy graph, whose own nodes are published",
                    "Leave it out.");
        }
        if (options.backwardSamples() > 0 && data.settings().training().enumerates()) {
            throw new InputException(
                    names.backwardSamples(),
                    "under enumerated training a node has one outcome, so there is nothing to sample",
                    "Leave it out.");
        }
        checkScenarioIds();
    }

    private void checkScenarioIds() {
        ScenarioSource training = data.settings().training();
        Optional<PolicyGraph.Node> named = firstNode(true);
        boolean external = training.uses(Scheme.EXTERNAL);
        if (named.isPresent() && !training.enumerates()) {
            throw error(
                    named.get(),
                    "has a scenario_id, and training is sampled",
                    "Set training.selection.method to enumerated, or remove the scenario ids.");
        }
        if (named.isPresent() && !external) {
            throw error(
                    named.get(),
                    "has a scenario_id, and no class is external in training",
                    "Set the schemes of training.scenario_source to external, or remove the scenario ids.");
        }
        if (external && training.enumerates()) {
            firstNode(false).ifPresent(node -> {
                throw error(
                        node,
                        "has no scenario_id, and enumerated training has an external class",
                        "Say which of its stage's external scenarios it stands for.");
            });
        }
    }

    /** Passes that share a node must share its values, and the other schemes give each pass its own. */
    void checkSchemes(EntityClass entityClass, List<Entity> slots, List<Finding> findings) {
        Scheme own = graph.namesScenarios() ? Scheme.EXTERNAL : Scheme.IN_SAMPLE;
        for (Phase phase : Phase.values()) {
            ScenarioSource source = phase.source(data.settings());
            Scheme scheme = source.scheme(entityClass);
            // Once training has made the nodes' outcomes the openings, a simulation may take them as either.
            boolean suits = scheme == own || (phase == Phase.SIMULATION && scheme == Scheme.IN_SAMPLE);
            if (suits || slots.isEmpty()) {
                continue;
            }
            String key = phase.label() + ".scenario_source." + entityClass.label() + ".scheme";
            if (graph.namesScenarios() && !source.enumerates() && phase.iterations(data.settings()) > 0) {
                findings.add(
                        new Finding(
                                "node-values-unused",
                                data.placeOf(key) + ": under " + scheme.label()
                                        + " the passes visit the nodes but do not take their values. Their noise goes through the case's statistics, which in a converted DECOMP deck are placeholders. Use external for the nodes' own values"));
            }
            if (source.enumerates()) {
                throw error(
                        graph.stages().get(0).get(0),
                        "must have one outcome in enumerated " + phase.label() + ", but "
                                + slots.get(0).describe() + " is " + scheme.label() + " there",
                        "Set " + key + " to " + own.label()
                                + (graph.namesScenarios() && phase == Phase.TRAINING
                                        ? ", and give its table."
                                        : ", or use sampled selection."));
            }
        }
    }

    /** {@code stages} have their final number of openings. */
    void checkOpenings(List<Stage> stages) {
        for (int position = 0; position < stages.size(); position++) {
            PolicyGraph.Node node = graph.stages().get(position).get(0);
            int stageId = stages.get(position).id();
            int stated = data.stages().get(position).openings();
            if (declared && graph.namesScenarios() && stated != Stage.AS_EXTERNAL) {
                throw error(
                        node,
                        "has a scenario_id, and so one outcome, but stage " + stageId + " gives a number of openings",
                        "Remove the stage's num_openings.");
            }
            int openings =
                    graph.namesScenarios() ? stated : stages.get(position).openings();
            if (enumerates() && openings > 1) {
                throw error(
                        node,
                        "has the " + openings + " openings of stage " + stageId
                                + ", and enumerated passes need one outcome at each node",
                        declared
                                ? "Give the stage one opening, or use sampled selection."
                                : "Use sampled selection, or declare policy_graph.nodes to branch on.");
            }
        }
    }

    private boolean enumerates() {
        return data.settings().training().enumerates()
                || data.settings().simulation().enumerates();
    }

    private Optional<PolicyGraph.Node> firstNode(boolean named) {
        return graph.nodes()
                .filter(node -> (node.scenarioId() != PolicyGraph.NO_SCENARIO) == named)
                .findFirst();
    }

    private InputException error(PolicyGraph.Node node, String problem, String fix) {
        return new InputException(data.nameOf(CaseFile.STAGES), "node " + node.id() + " " + problem, fix);
    }
}
