package org.afluente.internal.model;

/** SipHash-1-3 with an all-zero key (Aumasson and Bernstein, 2012), over little-endian fields. Reusable. */
public final class SipHash {
    private long v0;
    private long v1;
    private long v2;
    private long v3;
    private long pending;
    private int length;

    public SipHash() {
        reset();
    }

    public SipHash reset() {
        v0 = 0x736f6d6570736575L;
        v1 = 0x646f72616e646f6dL;
        v2 = 0x6c7967656e657261L;
        v3 = 0x7465646279746573L;
        pending = 0;
        length = 0;
        return this;
    }

    public SipHash addInt(int field) {
        if ((length & 4) == 0) {
            pending = Integer.toUnsignedLong(field);
        } else {
            compress(pending | (long) field << 32);
            pending = 0;
        }
        length += 4;
        return this;
    }

    public SipHash addLong(long field) {
        return addInt((int) field).addInt((int) (field >>> 32));
    }

    /** Ends with the low few bytes of {@code tail}, after whole longs. */
    public long finish(long tail, int bytes) {
        pending = tail;
        length += bytes;
        return finish();
    }

    public long finish() {
        compress(pending | (long) length << 56);
        v2 ^= 0xff;
        round();
        round();
        round();
        return v0 ^ v1 ^ v2 ^ v3;
    }

    private void compress(long word) {
        v3 ^= word;
        round();
        v0 ^= word;
    }

    private void round() {
        v0 += v1;
        v2 += v3;
        v1 = Long.rotateLeft(v1, 13) ^ v0;
        v3 = Long.rotateLeft(v3, 16) ^ v2;
        v0 = Long.rotateLeft(v0, 32) + v3;
        v2 += v1;
        v1 = Long.rotateLeft(v1, 17) ^ v2;
        v3 = Long.rotateLeft(v3, 21) ^ v0;
        v2 = Long.rotateLeft(v2, 32);
    }
}
