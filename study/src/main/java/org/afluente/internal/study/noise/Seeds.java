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

    /** "transitn" in ASCII. No seed of a case affects a walk through its graph. */
    private static final long WALK = 0x6e7469736e617274L;

    private final SipHash hash = new SipHash();

    public long stage(long base, int stageId) {
        return hash.reset().addLong(base).addInt(stageId).finish();
    }

    public long opening(long base, int opening, int stageId) {
        return hash.reset().addLong(base).addInt(opening).addInt(stageId).finish();
    }

    /** Novomodelo's, for the order of a stage's historical windows: the byte 3, the base, and the stage's id. */
    public long windows(long base, int stageId) {
        return hash.reset().addLong(base << 8 | 3).finish(Integer.toUnsignedLong(stageId) << 8 | base >>> 56, 5);
    }

    public long forward(long base, int iteration, int scenario, int stage) {
        return hash.reset()
                .addLong(base)
                .addInt(iteration)
                .addInt(scenario)
                .addInt(stage)
                .finish();
    }

    /** The uniform number by which a pass leaves a stage position of a policy graph. */
    public double walk(int iteration, int scenario, int stage) {
        return (forward(WALK, iteration, scenario, stage) >>> 11) * 0x1p-53;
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
