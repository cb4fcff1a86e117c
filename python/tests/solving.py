"""The example solver in one process, what its command prints, and the same problem written out over the whole tree."""

import re
from collections import namedtuple

import highspy
import policy

Outcome = namedtuple("Outcome", "id parent probability inflows_m3s load_mw")
"""A node of a tree, with the probability of the whole path to it."""


def trained(run, start=None):
    """The policy after all the run's iterations."""
    result = start or policy.Policy(run)
    for iteration in range(1, run.iterations + 1):
        result.improve(run.block(iteration))
    return result


def bounds_in(text):
    return [float(bound) for bound in re.findall(r"lower bound (\S+)", text)]


def row_in(text, name):
    return [float(cell) for cell in re.search(rf"(?m)^  {name} +([-\d. ]+)$", text)[1].split()]


def extensive_form_optimum(run, first_storage=()):
    """Uses the nodes' physical values alone: no model, no lags, no noise."""
    nodes = [node for stage in range(run.stage_count) for node in run.nodes(stage)]
    outcomes = [Outcome(n.id, n.parent, n.probability, n.values.inflows_m3s, n.values.loads_mw.item()) for n in nodes]
    return optimum_over(outcomes, first_storage)


def optimum_over(outcomes, first_storage=()):
    """Parents come before their children.

    `first_storage` fixes each reservoir's mean storage after the first stage, to one decimal.
    """
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    storage = {None: [policy.INITIAL_STORAGE] * len(outcomes[0].inflows_m3s)}
    for node in outcomes:
        weight = node.probability
        supply = [lp.addVariable(ub=mw, obj=weight * cost) for mw, cost in policy.THERMAL_PLANTS]
        storage[node.id] = []
        for before, inflow in zip(storage[node.parent], node.inflows_m3s, strict=True):
            after = lp.addVariable(ub=policy.RESERVOIR_SIZE)
            turbined = lp.addVariable(ub=policy.TURBINE_LIMIT)
            borrowed = lp.addVariable(obj=weight * policy.BORROWED_WATER_COST)
            lp.addConstr(after + turbined - borrowed - before <= float(inflow))
            storage[node.id].append(after)
            supply.append(turbined)
        lp.addConstr(lp.qsum(supply) >= node.load_mw)
    for hydro, stored in enumerate(first_storage):
        mean = lp.qsum(node.probability * storage[node.id][hydro] for node in outcomes if node.parent is None)
        lp.addConstrs(mean >= stored - 0.05, mean <= stored + 0.05)
    lp.run()
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return lp.getObjectiveValue()
