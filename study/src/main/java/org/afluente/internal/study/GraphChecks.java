package org.afluente.internal.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.afluente.internal.model.EntityClass;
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
        boolean external =
                Arrays.stream(EntityClass.values()).anyMatch(each -> training.scheme(each) == Scheme.EXTERNAL);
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
        if (declared && external && training.enumerates()) {
            firstNode(false).ifPresent(node -> {
                throw error(
                        node,
                        "has no scenario_id, and enumerated training has an external class",
                        "Say which of its stage's external scenarios it stands for.");
            });
        }
    }

    /** A node that names a scenario has one outcome, so nothing may be drawn there. */
    void checkSchemes(EntityClass entityClass, List<Entity> slots) {
        Scheme scheme = data.settings().training().scheme(entityClass);
        if (graph.namesScenarios() && !slots.isEmpty() && scheme != Scheme.EXTERNAL) {
            throw error(
                    graph.stages().get(0).get(0),
                    "has a scenario_id, and so one outcome, but " + slots.get(0).describe() + " is " + scheme.label()
                            + " in training",
                    "Set training.scenario_source." + entityClass.label() + ".scheme to external, and give its table.");
        }
    }

    /** {@code stages} have their final number of openings. */
    void checkOpenings(List<Stage> stages, ReplayPlan replays) {
        for (int position = 0; position < stages.size(); position++) {
            PolicyGraph.Node node = graph.stages().get(position).get(0);
            Stage stage = stages.get(position);
            if (graph.namesScenarios() && data.stages().get(position).openings() != Stage.AS_EXTERNAL) {
                throw error(
                        node,
                        "has a scenario_id, and so one outcome, but stage " + stage.id()
                                + " gives a number of openings",
                        "Remove the stage's num_openings.");
            }
            if (!declared
                    && data.settings().training().enumerates()
                    && replays.externalOpenings(position).orElse(1) > 1) {
                throw new InputException(
                        data.nameOf(CaseFile.STAGES),
                        "stage " + stage.id()
                                + " has several external scenarios, and no nodes for enumerated passes to branch on",
                        "Declare policy_graph.nodes, each with its scenario_id, or use sampled selection.");
            }
            if (!graph.namesScenarios() && enumerates() && stage.openings() > 1) {
                throw error(
                        node,
                        "has the " + stage.openings() + " openings of stage " + stage.id()
                                + ", and enumerated passes need one outcome at each node",
                        declared
                                ? "Give the stage one opening, or use sampled selection."
                                : "Use sampled selection. The complete tree has every path through the openings.");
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
