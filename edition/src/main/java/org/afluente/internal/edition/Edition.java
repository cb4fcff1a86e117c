package org.afluente.internal.edition;

import java.time.LocalDate;
import java.util.List;
import org.afluente.internal.edition.forecast.FollowedForecast;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.SipHash;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.study.Study;

/**
 * The study of a case as of some measurements.
 *
 * @param past the closed stages, from the case's first
 * @param lags what was measured before the case, where the case has other values
 * @param warnings those on the measurements, the forecast and what rolling changes, which are no part of the run
 */
public record Edition(
        Prepared prepared,
        List<PastStage> past,
        List<Measurement> lags,
        FollowedForecast forecast,
        Drift drift,
        List<Finding> warnings) {
    public Study study() {
        return prepared.study();
    }

    public RunDescription run() {
        return study().description();
    }

    public LocalDate start() {
        return run().stages().get(0).start();
    }

    public List<Entity> hydros() {
        return prepared.horizon().data().hydros().entities();
    }

    /** The ids of the hydros that are estimated in some closed stage, ascending. */
    public List<Integer> estimated() {
        List<Entity> hydros = hydros();
        return past.stream()
                .flatMap(stage -> stage.estimated().stream()
                        .mapToObj(slot -> hydros.get(slot).id()))
                .distinct()
                .sorted()
                .toList();
    }

    public long estimatesDigest() {
        SipHash hash = new SipHash();
        past.forEach(stage -> stage.estimated().stream()
                .forEach(slot -> hash.addInt(stage.stage().id())
                        .addInt(slot)
                        .addLong(Double.doubleToLongBits(stage.valuesM3s()[slot]))));
        return hash.finish();
    }
}
