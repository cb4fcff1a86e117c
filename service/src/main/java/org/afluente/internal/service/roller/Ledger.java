package org.afluente.internal.service.roller;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.afluente.avro.RollerValue;
import org.jspecify.annotations.Nullable;

/** What a study's roller leaves for the next, as its record on the rollers topic has it. */
final class Ledger {
    /** The study of the measurements whose keys cannot be read. */
    static final String NO_STUDY = "";

    long judged;
    long judgedChecksum;
    final BitSet rejected = new BitSet();

    @Nullable
    LocalDate through;

    @Nullable
    String publishing;

    final Set<String> owned = new LinkedHashSet<>();

    @Nullable
    Integer keep;

    @Nullable
    Long forecastJudged;

    @Nullable
    Long forecastTaken;

    Ledger(@Nullable RollerValue stored) {
        if (stored != null) {
            judged = stored.getJudged();
            judgedChecksum = stored.getJudgedChecksum();
            rejected.or(unpacked(stored.getRejected()));
            through = stored.getThrough() == null ? null : LocalDate.parse(stored.getThrough());
            publishing = stored.getPublishing();
            owned.addAll(stored.getOwned());
            keep = stored.getKeep();
            forecastJudged = stored.getForecastJudged();
            forecastTaken = stored.getForecastTaken();
        }
    }

    /** Whether the stages up to this day are closed. */
    boolean reaches(LocalDate day) {
        return through != null && !through.isBefore(day);
    }

    void raiseTo(LocalDate day) {
        through = reaches(day) ? through : day;
    }

    void forgetVerdicts() {
        judged = 0;
        judgedChecksum = 0;
        rejected.clear();
    }

    RollerValue toAvro() {
        return new RollerValue(
                judged,
                judgedChecksum,
                packed(rejected),
                through == null ? null : through.toString(),
                publishing,
                List.copyOf(owned),
                keep,
                forecastJudged,
                forecastTaken);
    }

    private static ByteBuffer packed(BitSet numbers) {
        try (InputStream packed = new DeflaterInputStream(new ByteArrayInputStream(numbers.toByteArray()))) {
            return ByteBuffer.wrap(packed.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static BitSet unpacked(ByteBuffer packed) {
        byte[] bytes = new byte[packed.remaining()];
        packed.get(packed.position(), bytes);
        try (InputStream plain = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
            return BitSet.valueOf(plain.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
