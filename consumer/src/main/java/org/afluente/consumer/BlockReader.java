package org.afluente.consumer;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.afluente.avro.ForwardValue;
import org.afluente.internal.runstore.FetchedRecord;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Share;
import org.afluente.internal.schemas.kafka.Topic;
import org.jspecify.annotations.Nullable;

/** Makes a run's blocks. The caller has checked the coordinates. */
final class BlockReader {
    private static final long LARGEST_BLOCK_BYTES = 16 << 20;

    /** The scenarios {@code first} up to but not including {@code end} of an iteration. */
    private record Piece(int iteration, int first, int end) {
        int[] scenarios() {
            return IntStream.range(first, end).toArray();
        }
    }

    private final RunReader reader;
    private final ForwardSection section;

    BlockReader(RunReader reader) {
        this.reader = reader;
        section = reader.sections().forward();
    }

    /** Scenarios and stages may come in any order, and repeat. */
    Block read(int iteration, int[] scenarios, int[] stages) {
        int[] rows = ascending(scenarios);
        int[] columns = ascending(stages);
        List<ForwardValue> found =
                reader.read(Topic.FORWARD, section.numbers(passes(iteration, rows), columns), FetchedRecord::value);
        int[] columnOf = Arrays.stream(stages)
                .map(stage -> Arrays.binarySearch(columns, stage))
                .toArray();
        ForwardValue[][] vectors = new ForwardValue[scenarios.length][stages.length];
        for (int row = 0; row < scenarios.length; row++) {
            int start = Arrays.binarySearch(rows, scenarios[row]) * columns.length;
            for (int column = 0; column < stages.length; column++) {
                vectors[row][column] = found.get(start + columnOf[column]);
            }
        }
        double share = reader.manifest().getGraph() == null ? 1.0 / section.scenarios(iteration) : Double.NaN;
        return new Block(iteration, share, scenarios, stages.clone(), vectors);
    }

    Iterator<Block> readAhead(Share share, int[] stages) {
        long passBytes = section.recordBytes() * Math.max(1, stages.length);
        int most = (int) Math.max(1, LARGEST_BLOCK_BYTES / passBytes);
        return reader.readAhead(
                pieceFrom(share, most, section.firstIteration(), 0),
                piece -> pieceFrom(share, most, piece.iteration, piece.end),
                this::isCommitted,
                piece -> read(piece.iteration, piece.scenarios(), stages));
    }

    /** The share's first piece from this scenario on. What is left of an iteration is cut into equal pieces. */
    private @Nullable Piece pieceFrom(Share share, int most, int fromIteration, int fromScenario) {
        for (int iteration = fromIteration; iteration >= 0; iteration = section.iterationAfter(iteration)) {
            int scenarios = section.scenarios(iteration);
            int first = Math.max(share.first(scenarios), iteration == fromIteration ? fromScenario : 0);
            int left = share.end(scenarios) - first;
            if (left > 0) {
                int pieces = (left - 1) / most + 1;
                return new Piece(iteration, first, first + (left - 1) / pieces + 1);
            }
        }
        return null;
    }

    private boolean isCommitted(Piece piece) {
        long[] firstStages = section.numbers(passes(piece.iteration, piece.scenarios()), new int[] {0});
        return section.byPart(firstStages).keySet().stream().allMatch(reader::isCommitted);
    }

    private long[] passes(int iteration, int[] scenarios) {
        long first = section.firstPass(iteration);
        return Arrays.stream(scenarios).mapToLong(scenario -> first + scenario).toArray();
    }

    private static int[] ascending(int[] numbers) {
        return Arrays.stream(numbers).sorted().distinct().toArray();
    }
}
