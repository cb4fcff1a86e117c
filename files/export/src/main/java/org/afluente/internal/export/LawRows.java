package org.afluente.internal.export;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.model.par.Dynamics;
import org.afluente.internal.model.par.LagTransition;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.model.run.Phase;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.tables.output.TableWriter;

/** The rows of the tables from which any solver can rebuild the inflows, or simulate on them. */
final class LawRows {
    private final RunDescription run;
    private final EntityModel[] hydrosById;
    private final Phase externalPhase;

    LawRows(RunDescription run) {
        this.run = run;
        List<EntityModel> hydros = run.entities(EntityClass.INFLOW);
        hydrosById = hydros.stream()
                .sorted(Comparator.comparingInt(hydro -> hydro.entity().id()))
                .toArray(EntityModel[]::new);
        externalPhase = run.settings().simulationScenarios() > 0 ? Phase.SIMULATION : Phase.TRAINING;
    }

    void model(TableWriter out) {
        for (EntityModel hydro : hydrosById) {
            List<NoiseTerm.Parameter> parameters = hydro.dynamics().noiseTerm().parameters();
            for (int stage = 0; stage < run.stages().size(); stage++) {
                out.put(hydro.entity().id()).put(run.stages().get(stage).id());
                for (NoiseTerm.Parameter parameter : parameters) {
                    out.putReal(parameter.byStage()[stage]);
                }
                out.putReal(hydro.dynamics().base()[stage]).endRow();
            }
        }
    }

    void coefficients(TableWriter out) {
        for (EntityModel hydro : hydrosById) {
            Dynamics dynamics = hydro.dynamics();
            for (int index = 0; index < dynamics.coefficients().length; index++) {
                out.put(hydro.entity().id())
                        .put(run.stages().get(index / dynamics.lagCount()).id())
                        .put(index % dynamics.lagCount() + 1)
                        .putReal(dynamics.coefficients()[index])
                        .endRow();
            }
        }
    }

    void solverRows(Opening opening, TableWriter out) {
        int stage = opening.stage();
        for (EntityModel hydro : hydrosById) {
            NoiseTerm term = hydro.dynamics().noiseTerm();
            double shock = term.shock(stage, opening.noise()[hydro.slot()]);
            out.put(run.stages().get(stage).id())
                    .put(opening.opening())
                    .put(hydro.entity().id())
                    .putReal(term.constant(stage, hydro.dynamics().base()[stage], shock))
                    .putReal(term.lagFactor(shock))
                    .endRow();
        }
    }

    void initialLags(TableWriter out) {
        for (EntityModel hydro : hydrosById) {
            double[] lags = hydro.dynamics().initialLags();
            for (int lag = 1; lag <= lags.length; lag++) {
                out.put(hydro.entity().id()).put(lag).putReal(lags[lag - 1]).endRow();
            }
        }
    }

    void hydros(TableWriter out) {
        for (EntityModel hydro : hydrosById) {
            out.put(hydro.entity().id())
                    .put(hydro.slot())
                    .putReal(hydro.dynamics().initialSum())
                    .putReal(hydro.dynamics().initialWeight())
                    .endRow();
        }
    }

    void phases(TableWriter out) {
        for (Phase phase : Phase.values()) {
            boolean asGiven = phase.takesAsGiven(run.settings(), EntityClass.INFLOW);
            out.putLabel(phase)
                    .putLabel(run.law())
                    .put(flag(run.settings().truncateInflows() && !asGiven))
                    .endRow();
        }
    }

    void transitions(TableWriter out) {
        for (int stage = 0; stage < run.stages().size(); stage++) {
            LagTransition transition = run.transitions().get(stage);
            out.put(run.stages().get(stage).id())
                    .putReal(transition.weight())
                    .putReal(transition.spillover())
                    .put(flag(transition.closesPeriod()))
                    .putReal(transition.coarseWeight())
                    .put(flag(transition.closesCoarsePeriod()))
                    .put(flag(transition.switchesToCoarse()))
                    .endRow();
        }
    }

    /** The simulation's passes or, in a run without one, the first iteration's. */
    void externalInflows(ForwardVector vector, TableWriter out) {
        if (vector.phase != externalPhase || vector.iteration != externalPhase.firstIteration()) {
            return;
        }
        double[] inflows = Objects.requireNonNull(vector.values).inflowsM3s();
        int stageId = run.stages().get(vector.stage).id();
        for (EntityModel hydro : hydrosById) {
            out.put(stageId)
                    .put(vector.scenario)
                    .put(hydro.entity().id())
                    .putReal(inflows[hydro.slot()])
                    .endRow();
        }
    }

    private static int flag(boolean isSet) {
        return isSet ? 1 : 0;
    }
}
