package org.afluente.internal.importer.record;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.TypedText;

/** Tells the columns of flows from the other columns of numbers. */
record FlowColumns(RecordTable source, ColumnSurvey survey, List<ColumnTitle> titles) {
    static final String SEVERAL_VERSIONS = "several columns could be the flow of one station";

    /** The columns of {@code --columns}: by title, or else by position. One that only another file has is skipped. */
    static List<Integer> named(RecordTable source, RecordFile file) {
        List<String> header = source.header();
        Set<Integer> columns = new LinkedHashSet<>();
        for (String wanted : file.takeColumns()) {
            int column = find(header, wanted);
            if (column >= 0) {
                columns.add(column);
                file.markColumn(wanted);
            } else if (file.isAlone()) {
                throw source.question(
                        "there is no column " + TypedText.quote(wanted),
                        TypedText.likely(wanted, header)
                                .map(title -> "Did you mean " + RecordHints.flag("--columns", title) + "?")
                                .orElse("Give --columns a title, or a position from 1."));
            }
        }
        return List.copyOf(columns);
    }

    /** Asks which of several versions of a station's flow to read. */
    static InputException ask(RecordTable source, List<Integer> candidates, String problem) {
        FlowUnit unit = ColumnTitle.of(source.header().get(candidates.get(0))).unit();
        return source.question(
                problem + ": " + quoted(source, candidates),
                "Say which to read, as in " + flag(source, candidates.subList(0, 1))
                        + (unit == null || unit.isWater() ? "." : " --unit keep."));
    }

    static String flag(RecordTable source, List<Integer> columns) {
        List<String> header = source.header();
        return RecordHints.flag(
                "--columns",
                columns.stream()
                        .map(column ->
                                header.get(column).matches("[^,@-][^,]*") && find(header, header.get(column)) == column
                                        ? header.get(column)
                                        : RecordTable.position(column))
                        .collect(Collectors.joining(",")));
    }

    static String quoted(RecordTable source, Collection<Integer> columns) {
        return Text.list(columns.stream()
                .map(column -> source.header().get(column).isEmpty()
                        ? RecordTable.position(column)
                        : TypedText.quote(source.header().get(column)))
                .toList());
    }

    /** {@code free} are the columns that neither date a row nor name its plant; a long table has one of flows. */
    List<Integer> choose(List<Integer> free, boolean longTable) {
        List<Integer> plain =
                only(free, column -> ColumnTitle.isPlainFlow(source.header().get(column)));
        if (plain.size() == 1) {
            return plain;
        }
        List<Integer> numeric = only(free, survey::hasNumbers);
        List<Integer> candidates = withoutHelpers(numeric);
        if (candidates.isEmpty()) {
            List<Integer> untitled =
                    only(numeric, column -> source.header().get(column).isEmpty() && !survey.followsCalendar(column));
            if (untitled.size() == 1 && numeric.size() == 1) {
                return untitled;
            }
            throw numeric.isEmpty()
                    ? source.question(
                            "no column beside the dates holds numbers", "Write the flows as numbers, without units.")
                    : ask(source, numeric, "no column is titled as a flow or a plant, among those with numbers");
        }
        List<Integer> marked = only(candidates, column -> titles.get(column).flow());
        boolean oneStation = longTable
                || marked.stream()
                        .anyMatch(column -> titles.get(column).station().isEmpty());
        if (oneStation || !source.headed()) {
            List<Integer> versions = marked.isEmpty() ? candidates : marked;
            if (versions.size() > 1) {
                throw source.headed() || longTable
                        ? ask(source, versions, SEVERAL_VERSIONS)
                        : source.question(
                                "it has no header to say which columns are plants",
                                "Name them by position, as in " + flag(source, versions) + ".");
            }
            return versions;
        }
        requireOneVersionEach(candidates);
        requireNoFlags(candidates);
        return candidates;
    }

    /** "Long Lake" and "Stage 1" are plants, but "Furnas stage" is none beside "Furnas" or "Furnas flow". */
    private List<Integer> withoutHelpers(List<Integer> numeric) {
        List<Integer> varied = only(numeric, column -> !survey.followsCalendar(column));
        List<Integer> columns = varied.isEmpty() ? numeric : varied;
        Set<String> stations = columns.stream()
                .map(titles::get)
                .filter(title -> !title.helper())
                .map(ColumnTitle::station)
                .collect(Collectors.toSet());
        boolean anyMarked = columns.stream().map(titles::get).anyMatch(title -> title.flow() && !title.helper());
        List<Integer> kept = only(columns, column -> {
            ColumnTitle title = titles.get(column);
            return !title.helper()
                    || !(title.station().isEmpty()
                            || stations.contains(title.station())
                            || (anyMarked && !title.flow()));
        });
        // "Mean flow" beside plants is their mean; beside "Min" and "Max" it is the flow.
        boolean anyPlant =
                kept.stream().anyMatch(column -> !titles.get(column).station().isEmpty());
        List<Integer> plants = only(kept, column -> {
            ColumnTitle title = titles.get(column);
            return !title.mean() || !title.station().isEmpty() || (title.flow() && !anyPlant);
        });
        return plants.isEmpty() ? kept : plants;
    }

    private void requireOneVersionEach(List<Integer> candidates) {
        Map<String, List<Integer>> byStation = candidates.stream()
                .collect(Collectors.groupingBy(
                        column -> titles.get(column).station(), LinkedHashMap::new, Collectors.toList()));
        for (List<Integer> versions : byStation.values()) {
            if (versions.size() > 1) {
                List<Integer> firsts = byStation.values().stream()
                        .map(columns -> columns.get(0))
                        .toList();
                boolean same =
                        versions.stream().map(source.header()::get).distinct().count() == 1;
                throw source.question(
                        (same ? "two columns have the same name" : SEVERAL_VERSIONS) + ": " + quoted(source, versions),
                        "Say which to read, as in " + flag(source, firsts) + ".");
            }
        }
    }

    /** A small stream in whole numbers has few values too, but then no plant of the table has decimals. */
    private void requireNoFlags(List<Integer> candidates) {
        List<Integer> flags = only(
                candidates,
                column -> survey.looksLikeFlag(column) && !titles.get(column).flow());
        List<Integer> others = only(candidates, column -> !flags.contains(column));
        if (!flags.isEmpty()
                && others.size() <= flags.size()
                && others.stream().anyMatch(column -> !survey.isWhole(column))) {
            throw source.question(
                    "a few whole numbers, as flags have, are all there is in " + quoted(source, flags),
                    "Name the plants, as in " + flag(source, others) + ".");
        }
    }

    private static int find(List<String> header, String wanted) {
        int exact = header.indexOf(TypedText.clean(wanted));
        String key = TypedText.key(wanted);
        if (exact >= 0 || key.isEmpty()) {
            return exact;
        }
        for (int column = 0; column < header.size(); column++) {
            String title = header.get(column);
            if (TypedText.key(title).equals(key)
                    || TypedText.key(ColumnTitle.withoutUnit(title)).equals(key)) {
                return column;
            }
        }
        int position = key.matches("(column)?\\d{1,5}") ? Integer.parseInt(key.replace("column", "")) : 0;
        return position <= header.size() ? position - 1 : -1;
    }

    private static List<Integer> only(List<Integer> columns, Predicate<Integer> test) {
        return columns.stream().filter(test).toList();
    }
}
