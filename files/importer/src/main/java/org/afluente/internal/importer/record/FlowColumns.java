package org.afluente.internal.importer.record;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;

/** Tells the columns of flows from the other columns of numbers. Several are plants only where they are alike. */
record FlowColumns(RecordTable source, ColumnSurvey survey, List<ColumnTitle> titles, Notes notes) {
    static final String SEVERAL_VERSIONS = "several columns could be the flow of one station";

    /** A plant may be called Snow or Peak, but none is called Precipitation. */
    private static final int UNMISTAKABLE_LETTERS = 8;

    /** Among more plants than this for each odd one, that is more likely a regulated river. */
    private static final int PLANTS_PER_ODDITY = 8;

    /** {@code free} are the columns that neither date a row nor name its plant; a long table has one of flows. */
    List<Integer> choose(List<Integer> free, boolean longTable) {
        List<Integer> numeric = prefer(only(free, survey::hasNumbers), column -> !survey.followsCalendar(column));
        List<Integer> plain = only(free, column -> ColumnTitle.isPlainFlow(text(column)) && isWaterOrUnstated(column));
        if (numeric.isEmpty() && plain.size() != 1) {
            throw source.question(
                    "no column beside the dates holds numbers", "Write the flows as numbers, without units.");
        }
        List<Integer> candidates = withoutSideColumns(numeric);
        List<Integer> marked = plain.size() == 1
                ? plain
                : only(
                        candidates,
                        column -> title(column).flow()
                                || !title(column).flowWords().isEmpty());
        if (candidates.isEmpty() && marked.isEmpty()) {
            if (numeric.size() == 1 && text(numeric.get(0)).isEmpty()) {
                return numeric;
            }
            throw ask(numeric, "no column is titled as a flow or a plant, among those with numbers");
        }
        if (longTable
                || !source.headed()
                || marked.stream().anyMatch(column -> title(column).station().isEmpty())) {
            return ofOneStation(marked.isEmpty() ? candidates : marked, numeric, longTable);
        }
        List<Integer> worded = only(marked, column -> !title(column).flowWords().isEmpty());
        // ELK_INFLOW beside ELK_TOC and ELK_POOL.
        if (worded.size() == 1
                && candidates.stream()
                        .allMatch(column -> (title(column).station() + " ")
                                .startsWith(title(worded.get(0)).station() + " "))) {
            return worded;
        }
        requireAlikeTitles(candidates);
        requireAlikeNumbers(candidates);
        List<Integer> named = only(
                numeric,
                column -> marked.isEmpty()
                        && !title(candidates.get(0)).station().isEmpty()
                        && !candidates.contains(column)
                        && couldBePlant(column, candidates));
        if (!named.isEmpty()) {
            throw askAbout(named, "has numbers like a river's, under a word for something else", candidates);
        }
        return candidates;
    }

    /** Asks which of several versions of a station's flow to read. */
    InputException ask(List<Integer> candidates, String problem) {
        int likely = prefer(candidates, column -> title(column).flow()).get(0);
        return source.question(
                problem + ": " + source.quoted(candidates),
                "Say which to read, as in " + source.flag(List.of(likely))
                        + (isWaterOrUnstated(likely) ? "." : " --unit keep."));
    }

    private List<Integer> ofOneStation(List<Integer> marked, List<Integer> numeric, boolean longTable) {
        List<Integer> versions = prefer(marked, column -> !title(column).hasSideWord());
        if (versions.size() > 1) {
            throw source.headed() || longTable
                    ? ask(versions, SEVERAL_VERSIONS)
                    : source.question(
                            "it has no header to say which columns are plants",
                            "Name them by position, as in " + source.flag(versions) + ".");
        }
        // The Caudal is a river too.
        List<Integer> others = only(numeric, column -> !versions.contains(column));
        if (!longTable
                && others.size() > 1
                && title(versions.get(0)).unit() == null
                && others.stream()
                        .allMatch(column -> text(column).length() > 3
                                && !title(column).hasSideWord()
                                && couldBePlant(column, versions))) {
            throw askAbout(others, "could be rivers as well", versions);
        }
        return versions;
    }

    /** "Long Lake" and "Stage 1" stay, but not "Furnas stage" beside "Furnas", nor "Air temp" beside "Furnas flow". */
    private List<Integer> withoutSideColumns(List<Integer> numeric) {
        List<ColumnTitle> plain = numeric.stream()
                .map(titles::get)
                .filter(title -> !title.hasSideWord())
                .toList();
        Set<String> stations = plain.stream().map(ColumnTitle::station).collect(Collectors.toSet());
        boolean anyFlow = plain.stream().anyMatch(ColumnTitle::flow);
        boolean anyWorded = plain.stream()
                .anyMatch(title -> title.flow() && !title.flowWords().isEmpty());
        List<Integer> kept = only(numeric, column -> {
            ColumnTitle title = title(column);
            boolean side = title.station().isEmpty()
                    || stations.contains(title.station())
                    || !isWaterOrUnstated(column)
                    || (!title.flow() && (anyWorded || title.sideWord().length() >= UNMISTAKABLE_LETTERS));
            return title.hasSideWord() ? !side : !anyFlow || isWaterOrUnstated(column);
        });
        // "Mean flow" beside plants is their mean; beside "Min" and "Max" it is the flow.
        boolean anyPlant =
                kept.stream().anyMatch(column -> !title(column).station().isEmpty());
        return prefer(
                kept,
                column -> !Vocabulary.MEAN.isIn(text(column))
                        || !title(column).station().isEmpty()
                        || (title(column).flow() && !anyPlant));
    }

    private boolean couldBePlant(int column, List<Integer> plants) {
        return title(column).sideWord().length() < UNMISTAKABLE_LETTERS
                && title(column).unit() == null
                && (title(column).hasSideWord() ? title(column).station().isEmpty() : true)
                && isLowerCase(column) == isLowerCase(plants.get(0))
                && !text(column).isEmpty()
                && survey.labels(column).isEmpty()
                && survey.numbers.isRiverLike(column, plants);
    }

    private void requireAlikeTitles(List<Integer> candidates) {
        Map<String, List<Integer>> byStation =
                group(candidates, column -> title(column).station());
        for (List<Integer> versions : byStation.values()) {
            if (versions.size() > 1) {
                boolean same = versions.stream().map(this::text).distinct().count() == 1;
                throw source.question(
                        (same ? "two columns have the same name" : SEVERAL_VERSIONS) + ": " + source.quoted(versions),
                        "Say which to read, as in "
                                + source.flag(byStation.values().stream()
                                        .map(columns -> columns.get(0))
                                        .toList()) + ".");
            }
        }
        Map<List<?>, List<Integer>> kinds = group(candidates, column -> {
            FlowUnit unit = title(column).unit();
            return List.of(
                    title(column).flowWords(),
                    unit == null
                            ? ""
                            : unit.isWater()
                                    ? unit.isVolumeOfAPeriod()
                                    : unit.label().toLowerCase(Locale.ROOT));
        });
        if (kinds.size() > 1) {
            int likely = prefer(
                            prefer(candidates, column -> title(column).flow()),
                            column -> !title(column).flowWords().isEmpty())
                    .get(0);
            List<Integer> flows = kinds.values().stream()
                    .filter(kind -> kind.contains(likely))
                    .findFirst()
                    .orElseThrow();
            throw askAbout(
                    only(candidates, column -> !flows.contains(column)),
                    "differs in its title or unit from " + source.quoted(flows),
                    flows);
        }
    }

    private void requireAlikeNumbers(List<Integer> candidates) {
        Map<Integer, String> odd = survey.numbers.oddities(
                candidates, column -> !title(column).flowWords().isEmpty());
        boolean decimals = candidates.stream().anyMatch(column -> !survey.isWhole(column));
        boolean capitals = candidates.stream().anyMatch(column -> !isLowerCase(column));
        for (int column : only(candidates, column -> title(column).flowWords().isEmpty())) {
            // A small stream in whole numbers has few values too, but then no plant of the table has decimals.
            if (decimals && survey.looksLikeFlag(column)) {
                odd.put(column, "holds a few whole numbers, as flags have");
            } else if (Vocabulary.OTHER_QUANTITY.has(title(column).sideWord()) && !endsAsAPlace(column)) {
                odd.put(column, "is titled as another quantity");
            } else if (capitals && isLowerCase(column) && !text(column).matches(".*\\d.*")) {
                odd.putIfAbsent(column, "is not written as the names are");
            }
        }
        if (odd.isEmpty()) {
            return;
        }
        int first = odd.keySet().iterator().next();
        String reason = Objects.requireNonNull(odd.get(first));
        if (candidates.size() > 1
                && odd.size() < candidates.size()
                && PLANTS_PER_ODDITY * odd.size() >= candidates.size()) {
            throw source.question(
                    source.quoted(List.of(first)) + " " + reason,
                    advice(only(candidates, column -> !odd.containsKey(column)), candidates));
        }
        notes.warnings.add(new Finding(
                "unlike-flows",
                "Read as flows: " + source.quoted(List.copyOf(odd.keySet())) + ". Yet " + source.quoted(List.of(first))
                        + " " + reason + ". Name the columns of flows with --columns."));
    }

    private InputException askAbout(List<Integer> doubtful, String doubt, List<Integer> flows) {
        return source.question(
                source.quoted(doubtful) + " " + doubt,
                advice(flows, source.columns(column -> flows.contains(column) || doubtful.contains(column))));
    }

    private String advice(List<Integer> likely, List<Integer> all) {
        return "Name the columns of flows, as in " + source.flag(likely) + ". If all are plants, add "
                + source.flag(all) + ".";
    }

    private boolean endsAsAPlace(int column) {
        String last = Vocabulary.words(text(column)).stream().reduce("", (earlier, later) -> later);
        return Vocabulary.PLANT.has(last) || last.matches("\\d+");
    }

    private boolean isWaterOrUnstated(int column) {
        return title(column).unit() == null || title(column).flow();
    }

    private boolean isLowerCase(int column) {
        return text(column).matches("\\p{Ll}.*");
    }

    private ColumnTitle title(int column) {
        return titles.get(column);
    }

    private String text(int column) {
        return source.header().get(column);
    }

    private static <K> Map<K, List<Integer>> group(List<Integer> columns, Function<Integer, K> key) {
        return columns.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    /** Those that pass, or all if none does. */
    private static List<Integer> prefer(List<Integer> columns, Predicate<Integer> test) {
        return columns.stream().anyMatch(test) ? only(columns, test) : columns;
    }

    private static List<Integer> only(List<Integer> columns, Predicate<Integer> test) {
        return columns.stream().filter(test).toList();
    }
}
