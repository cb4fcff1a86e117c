"""The example solver in one process, and the same problem written out over the whole tree."""

import highspy
import policy


def trained(run, start=None):
    """The policy after all the run's iterations."""
    result = start or policy.Policy(run)
    for iteration in range(1, run.iterations + 1):
        for noise in run.block(iteration).noise:
            list(result.improve(noise))
    return result


def extensive_form_optimum(run, first_storage=()):
    """Uses the nodes' physical values alone: no model, no lags, no noise.

    `first_storage` fixes each reservoir's mean storage after the first stage, to one decimal.
    """
    lp = highspy.Highs()
    lp.setOptionValue("output_flag", False)
    storage = {None: [policy.INITIAL_STORAGE] * 2}
    for stage in range(run.stage_count):
        for node in run.nodes(stage):
            weight = node.probability
            supply = [lp.addVariable(ub=mw, obj=weight * cost) for mw, cost in policy.THERMAL_PLANTS]
            storage[node.id] = []
            for before, inflow in zip(storage[node.parent], node.values.inflows_m3s, strict=True):
                after = lp.addVariable(ub=policy.RESERVOIR_SIZE)
                turbined = lp.addVariable(ub=policy.TURBINE_LIMIT)
                borrowed = lp.addVariable(obj=weight * policy.BORROWED_WATER_COST)
                lp.addConstr(after + turbined - borrowed - before <= float(inflow))
                storage[node.id].append(after)
                supply.append(turbined)
            lp.addConstr(lp.qsum(supply) >= node.values.loads_mw.item())
    for hydro, stored in enumerate(first_storage):
        mean = lp.qsum(node.probability * storage[node.id][hydro] for node in run.nodes(0))
        lp.addConstrs(mean >= stored - 0.05, mean <= stored + 0.05)
    lp.run()
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return lp.getObjectiveValue()
