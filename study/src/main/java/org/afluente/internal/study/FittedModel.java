package org.afluente.internal.study;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.history.History;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.run.Provenance;
import org.afluente.internal.study.correlation.CorrelationProfiles;
import org.afluente.internal.study.inflow.FitSample;
import org.afluente.internal.study.inflow.FittedHydro;

/**
 * What belongs to seasons: each hydro's equations, the correlation and its factors. It serves any number of
 * studies, from any thread. What a case gives stage by stage is its {@link Horizon}'s.
 *
 * @param source the case that it was fitted for
 */
public record FittedModel(
        CaseData source,
        History history,
        FitSample sample,
        List<FittedHydro> hydros,
        CorrelationProfiles correlation,
        List<Finding> findings) {
    /** Refuses a case that asks for another model than the source did. Its stages and its history may differ. */
    void requireServes(CaseData data) {
        if (!Arrays.deepEquals(demands(data), demands(source))) {
            throw new IllegalArgumentException(
                    "The model was fitted for other hydros, seasons, settings, files or correlation");
        }
    }

    Provenance provenance(CaseData data) {
        return new Provenance(
                origin(sample.fitsStats(data), !data.hydros().stats().isEmpty()),
                origin(sample.fitsTerms(data), data.inflows().autoregression() != null),
                correlation.origin(),
                data.suppliedTree() == null && !data.nodesNameScenarios()
                        ? Provenance.Origin.GENERATED
                        : Provenance.Origin.GIVEN);
    }

    private Provenance.Origin origin(boolean fitted, boolean given) {
        if (fitted) {
            return sample.origin();
        }
        return given ? Provenance.Origin.GIVEN : Provenance.Origin.NONE;
    }

    private static Object[] demands(CaseData data) {
        Stream<?> matrices = Stream.ofNullable(data.correlation())
                .flatMap(given -> given.profiles().stream())
                .flatMap(profile -> profile.groups().stream()
                        .map(group -> new Object[] {profile.name(), group.members(), group.rows()}));
        return new Object[] {
            data.hydros().entities(),
            data.calendar().seasons(),
            data.settings().estimation(),
            data.hydros().stats().isEmpty(),
            data.inflows().autoregression() == null,
            data.correlation() == null,
            matrices.toArray()
        };
    }
}
