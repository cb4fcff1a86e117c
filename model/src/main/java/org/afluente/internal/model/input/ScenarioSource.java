package org.afluente.internal.model.input;

import java.util.List;
import org.afluente.internal.model.EntityClass;

/**
 * The schemes of one phase.
 *
 * @param seed absolute value of the configured seed; only out-of-sample draws use it, and 0 stands for none
 * @param historicalYears first years of the windows to replay, with a range expanded; empty for all usable
 */
public record ScenarioSource(
        Scheme inflow, Scheme load, Scheme ncs, long seed, List<Integer> historicalYears, Selection selection) {
    public static final ScenarioSource IN_SAMPLE =
            new ScenarioSource(Scheme.IN_SAMPLE, Scheme.IN_SAMPLE, Scheme.IN_SAMPLE, 0, List.of());

    public ScenarioSource(Scheme inflow, Scheme load, Scheme ncs, long seed, List<Integer> historicalYears) {
        this(inflow, load, ncs, seed, historicalYears, Selection.SAMPLED);
    }

    public ScenarioSource selecting(Selection other) {
        return new ScenarioSource(inflow, load, ncs, seed, historicalYears, other);
    }

    public boolean enumerates() {
        return selection == Selection.ENUMERATED;
    }

    public Scheme scheme(EntityClass entityClass) {
        return switch (entityClass) {
            case INFLOW -> inflow;
            case LOAD -> load;
            case NCS -> ncs;
        };
    }

    public boolean uses(Scheme scheme) {
        return inflow == scheme || load == scheme || ncs == scheme;
    }

    public boolean replays() {
        return inflow.replays() || load.replays() || ncs.replays();
    }
}
