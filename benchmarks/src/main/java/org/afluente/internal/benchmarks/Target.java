package org.afluente.internal.benchmarks;

import org.afluente.internal.model.Labelled;

/** What a figure should be at least, or at most. */
record Target(double least, double most) {
    static final Target NONE = new Target(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    enum Verdict implements Labelled {
        MET,
        MISSED,
        /** The target lies inside the interval. */
        UNDECIDED
    }

    static Target atLeast(double bound) {
        return new Target(bound, NONE.most);
    }

    static Target atMost(double bound) {
        return new Target(NONE.least, bound);
    }

    Verdict judge(Estimate estimate) {
        if (estimate.low() >= least && estimate.high() <= most) {
            return Verdict.MET;
        }
        return estimate.high() < least || estimate.low() > most ? Verdict.MISSED : Verdict.UNDECIDED;
    }
}
