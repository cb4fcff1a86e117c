package org.afluente.internal.study.noise;

import org.afluente.internal.model.SipHash;

/** Seeds hashed from coordinates, so that no draw depends on thread or call order. Not thread-safe. */
public final class Seeds {
    /** Draws that Cobre does not make. A tag and a fourth field keep their seeds apart from all of Cobre's. */
    public enum Purpose {
        FORWARD_DESIGN(1),
        EXHAUSTIVE_ORDER(2),
        BACKWARD_SAMPLE(3),
        CLUSTER_SAMPLE(4);

        private final int tag;

        Purpose(int tag) {
            this.tag = tag;
        }
    }

    private final SipHash hash = new SipHash();

    public long stage(long base, int stageId) {
        return hash.reset().addLong(base).addInt(stageId).finish();
    }

    public long opening(long base, int opening, int stageId) {
        return hash.reset().addLong(base).addInt(opening).addInt(stageId).finish();
    }

    public long forward(long base, int iteration, int scenario, int stage) {
        return hash.reset()
                .addLong(base)
                .addInt(iteration)
                .addInt(scenario)
                .addInt(stage)
                .finish();
    }

    public long of(Purpose purpose, long base, long counter, int stage) {
        return hash.reset()
                .addLong(base)
                .addInt(purpose.tag)
                .addLong(counter)
                .addInt(stage)
                .finish();
    }
}
