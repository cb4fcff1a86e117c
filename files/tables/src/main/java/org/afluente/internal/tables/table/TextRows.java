package org.afluente.internal.tables.table;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.afluente.internal.tables.text.Encoding;
import org.jspecify.annotations.Nullable;

/**
 * Every row of a text file or a sheet that is not blank, titles and footers included. It holds nothing open, and can be
 * read any number of times. A source that stores typed cells writes a date as 2001-01-31 or 2001-01-31 12:00:00, and a
 * number with a decimal point and never with exactly three decimals (1.2340), since 1.234 could be a thousand.
 *
 * @param name what messages call the source
 * @param delimiter of a text file, with a space for any run of blanks
 * @param passes each reads the source anew and must be closed. It throws InputException where the source is damaged or
 *     over a size limit.
 */
public record TextRows(String name, char delimiter, Supplier<Stream<Line>> passes) {
    /** The first wins a tie, since a comma may be a decimal mark and a space may be part of a cell. */
    private static final char[] DELIMITERS = {'\t', ';', '|', ',', ' '};

    /** Sees every row in order, may remember what it saw, and gives the cells of the rows that stand for it. */
    public interface Rewriter {
        List<List<String>> rewrite(Line line);
    }

    /** Splits a text file by the delimiter whose rows have the highest {@code score}. */
    public static TextRows of(Path path, String name, Encoding encoding, ToIntFunction<TextRows> score) {
        char best = ',';
        int highest = 0;
        for (char delimiter : DELIMITERS) {
            int points = score.applyAsInt(of(path, name, encoding, delimiter));
            if (points > highest) {
                best = delimiter;
                highest = points;
            }
        }
        return of(path, name, encoding, best);
    }

    private static TextRows of(Path path, String name, Encoding encoding, char delimiter) {
        return new TextRows(name, delimiter, () -> {
            CsvRecords records = new CsvRecords(path, name, encoding, delimiter);
            return pass(records::nextLine, records::close);
        });
    }

    /** The lines that {@code next} gives, up to its first null. */
    public static Stream<Line> pass(Supplier<@Nullable Line> next, Runnable close) {
        // A stream with no further stage hands its rows to an iterator without a buffer.
        Spliterator<Line> lines = new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
            @Override
            public boolean tryAdvance(Consumer<? super Line> action) {
                Line line = next.get();
                if (line != null) {
                    action.accept(line);
                }
                return line != null;
            }
        };
        return StreamSupport.stream(lines, false).onClose(close);
    }

    public void forEach(Consumer<Line> action) {
        try (Stream<Line> lines = passes.get()) {
            lines.forEach(action);
        }
    }

    /** The rows from this number on. */
    public TextRows from(long first) {
        return new TextRows(name, delimiter, () -> passes.get().filter(line -> line.row() >= first));
    }

    /** Each pass has a new rewriter, and each row keeps the number of the one that it came from. */
    public TextRows rewritten(Supplier<Rewriter> rewriters) {
        return new TextRows(name, delimiter, () -> {
            Rewriter rewriter = rewriters.get();
            Stream<Line> source = passes.get();
            Iterator<Line> lines = source.iterator();
            Queue<Line> ready = new ArrayDeque<>();
            return pass(
                    () -> {
                        while (ready.isEmpty() && lines.hasNext()) {
                            Line line = lines.next();
                            List<List<String>> rows = rewriter.rewrite(line);
                            for (int at = 0; at < rows.size(); at++) {
                                ready.add(line.with(rows.get(at)));
                            }
                        }
                        return ready.poll();
                    },
                    source::close);
        });
    }
}
