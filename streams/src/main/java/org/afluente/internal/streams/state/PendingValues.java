package org.afluente.internal.streams.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The observations of one entity of a trajectory whose stages are not all inverted yet. Where they overlap, they agree. */
public final class PendingValues {
    private static final int PIECE_HEADER = 2 * Integer.BYTES;

    private static final int OBJECT_BYTES = 150;

    private final List<Fragment> pieces = new ArrayList<>(1);
    private int bytes;
    /** No piece has a value for this stage or a later one. */
    private int endStage;
    /** Whether each piece came after the end of all before it. A feed's do, and its many pieces then need no scan. */
    private boolean inOrder = true;

    private boolean stored;
    private boolean changed;

    /** {@code from} is later than the observation's first stage once one of its values has been rejected. */
    private record Fragment(int from, Observation observation) {
        boolean covers(int stage) {
            return stage >= from && stage < observation.endStage();
        }
    }

    static PendingValues decode(byte @Nullable [] bytes) {
        PendingValues pending = new PendingValues();
        if (bytes != null) {
            pending.stored = true;
            ByteBuffer buffer = StateFormat.open(bytes);
            while (buffer.hasRemaining()) {
                int from = buffer.getInt();
                int size = buffer.getInt();
                pending.append(from, new Observation(buffer.slice(buffer.position(), size)));
                buffer.position(buffer.position() + size);
            }
        }
        return pending;
    }

    /** Null where nothing is left, which deletes the entry. */
    byte @Nullable [] encode() {
        if (pieces.isEmpty()) {
            return null;
        }
        ByteBuffer buffer = StateFormat.allocate(bytes + PIECE_HEADER * pieces.size());
        for (Fragment piece : pieces) {
            buffer.putInt(piece.from()).putInt(piece.observation().size());
            piece.observation().writeTo(buffer);
        }
        return StateFormat.bytes(buffer);
    }

    boolean differsFromStore() {
        return changed && (stored || !pieces.isEmpty());
    }

    void markStored() {
        stored = !pieces.isEmpty();
        changed = false;
    }

    boolean isEmpty() {
        return pieces.isEmpty();
    }

    /** An estimate, with the objects around the bytes. */
    int heapBytes() {
        return bytes + OBJECT_BYTES * (1 + pieces.size());
    }

    public int bytes() {
        return bytes;
    }

    /** In the order of their arrival. */
    List<Observation> observations() {
        return pieces.stream().map(Fragment::observation).toList();
    }

    /** The observation that gives this stage its value, if any does. */
    public @Nullable Observation at(int stage) {
        if (stage >= endStage) {
            return null;
        }
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i).covers(stage)) {
                return pieces.get(i).observation();
            }
        }
        return null;
    }

    public void add(Observation observation) {
        append(observation.firstStage(), observation);
        changed = true;
    }

    private void append(int from, Observation observation) {
        inOrder = pieces.isEmpty() || (inOrder && from >= endStage);
        endStage = Math.max(endStage, observation.endStage());
        bytes += observation.size();
        pieces.add(new Fragment(from, observation));
    }

    /** Forgets the value of the next stage, so that another can take its place. Later values stay. */
    public void withdraw(int stage) {
        pieces.replaceAll(piece -> piece.covers(stage) ? new Fragment(stage + 1, piece.observation()) : piece);
        changed = true;
    }

    public void dropBefore(int stage) {
        for (Iterator<Fragment> rest = pieces.iterator(); rest.hasNext(); ) {
            Fragment piece = rest.next();
            if (piece.observation().endStage() <= Math.max(stage, piece.from())) {
                rest.remove();
                bytes -= piece.observation().size();
                changed = true;
            } else if (inOrder) {
                return;
            }
        }
    }
}
