package org.afluente.consumer;

import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.afluente.avro.ForwardValue;
import org.afluente.internal.runstore.RunReader;
import org.afluente.internal.runstore.section.ForwardSection;
import org.afluente.internal.runstore.section.Share;
import org.afluente.internal.schemas.avro.Doubles;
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
        ForwardValue[][] vectors = new ForwardValue[rows.length][columns.length];
        double[][][] noise = new double[rows.length][columns.length][];
        // Each is put in its place as it is decoded. A second pass would find none in the processor's cache.
        reader.read(Topic.FORWARD, section.numbers(passes(iteration, rows), columns), record -> {
            ForwardValue value = record.value();
            int row = Arrays.binarySearch(rows, record.key().getScenario());
            int column = Arrays.binarySearch(columns, record.key().getStagePosition());
            vectors[row][column] = value;
            noise[row][column] = Doubles.array(value.getNoise());
            return value;
        });
        int[] rowOf = placesOf(scenarios, rows);
        int[] columnOf = placesOf(stages, columns);
        double share = reader.manifest().getGraph() == null ? 1.0 / section.scenarios(iteration) : Double.NaN;
        return new Block(
                iteration,
                share,
                scenarios,
                stages.clone(),
                arranged(vectors, rowOf, columnOf),
                arranged(noise, rowOf, columnOf));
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

    private static <T> T[][] arranged(T[][] table, int[] rowOf, int[] columnOf) {
        boolean inOrder =
                Arrays.equals(columnOf, IntStream.range(0, columnOf.length).toArray());
        T[][] arranged = Arrays.copyOf(table, rowOf.length);
        for (int row = 0; row < rowOf.length; row++) {
            T[] from = table[rowOf[row]];
            arranged[row] = Arrays.copyOf(from, columnOf.length);
            if (!inOrder) {
                Arrays.setAll(arranged[row], column -> from[columnOf[column]]);
            }
        }
        return arranged;
    }

    private static int[] placesOf(int[] numbers, int[] ascending) {
        return Arrays.stream(numbers)
                .map(number -> Arrays.binarySearch(ascending, number))
                .toArray();
    }

    private static int[] ascending(int[] numbers) {
        return Arrays.stream(numbers).sorted().distinct().toArray();
    }
}
