package org.afluente.internal.importer.record;

import static org.afluente.internal.importer.meaning.Lists.only;
import static org.afluente.internal.importer.meaning.Lists.prefer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.text.TypedText;

/** Tells the columns of flows from the other columns of numbers. Several are plants only where they are alike. */
record FlowColumns(
        RecordTable source, ColumnSurvey survey, ColumnNumbers numbers, List<ColumnTitle> titles, Notes notes) {
    private static final String SEVERAL_VERSIONS = "several columns could be the flow of one station";

    /** A plant may be called Snow or Peak, but none is called Precipitation. */
    private static final int UNMISTAKABLE_LETTERS = 8;

    /** Among more plants than this for each odd one, that is more likely a regulated river. */
    private static final int PLANTS_PER_ODDITY = 8;

    /** {@code free} are the columns that neither date a row nor name its plant; a long table has one of flows. */
    List<Integer> choose(List<Integer> free, boolean longTable) {
        List<Integer> numeric = prefer(only(free, survey::hasNumbers), at -> !survey.followsCalendar(at));
        List<Integer> plain = only(
                free,
                at -> ColumnTitle.isPlainFlow(source.title(at)) && title(at).flow());
        List<Integer> candidates = withoutSideColumns(numeric);
        List<Integer> marked =
                plain.size() == 1 ? plain : only(candidates, at -> title(at).flow() || isWorded(at));
        if (candidates.isEmpty() && marked.isEmpty()) {
            if (numeric.size() == 1 && source.title(numeric.get(0)).isEmpty()) {
                return numeric;
            }
            throw numeric.isEmpty()
                    ? source.question(
                            "no column beside the dates holds numbers", "Write the flows as numbers, without units.")
                    : askWhich(numeric, "no column is titled as a flow or a plant, among those with numbers");
        }
        if (longTable
                || !source.headed()
                || marked.stream().anyMatch(at -> station(at).isEmpty())) {
            return ofOneStation(marked.isEmpty() ? candidates : marked, longTable ? List.of() : numeric);
        }
        List<Integer> worded = only(marked, this::isWorded);
        // ELK_INFLOW beside ELK_TOC and ELK_POOL.
        if (worded.size() == 1
                && candidates.stream().allMatch(at -> (station(at) + " ").startsWith(station(worded.get(0)) + " "))) {
            return worded;
        }
        requireAlikeTitles(candidates);
        requireAlikeNumbers(candidates);
        boolean names = !station(candidates.get(0)).isEmpty();
        List<Integer> named = only(numeric, at -> names && station(at).isEmpty() && couldBePlant(at, candidates));
        if (!named.isEmpty()) {
            throw ask(named, "has numbers like a river's, under a word for something else", candidates);
        }
        return candidates;
    }

    private List<Integer> ofOneStation(List<Integer> marked, List<Integer> beside) {
        List<Integer> versions = prefer(marked, at -> !title(at).hasSideWord());
        if (versions.size() > 1) {
            throw source.headed() || beside.isEmpty()
                    ? askWhich(versions, SEVERAL_VERSIONS)
                    : source.question(
                            "it has no header to say which columns are plants",
                            "Name them, as in " + source.flag(versions) + ".");
        }
        // The Caudal is a river too.
        List<Integer> others = only(beside, at -> !versions.contains(at));
        Predicate<Integer> river =
                at -> station(at).length() > 3 && !title(at).hasSideWord() && numbers.isRiverLike(at, versions);
        if (others.size() > 1
                && title(versions.get(0)).unit() == null
                && others.stream().allMatch(river)) {
            throw ask(others, "could be rivers as well", versions);
        }
        return versions;
    }

    /** "Long Lake" and "Stage 1" stay, but not "Furnas stage" beside "Furnas", nor "Air temp" beside "Furnas flow". */
    private List<Integer> withoutSideColumns(List<Integer> numeric) {
        List<Integer> plain = only(numeric, at -> !title(at).hasSideWord());
        Set<String> stations = Set.copyOf(Lists.map(plain, this::station));
        List<Integer> flows = only(plain, at -> title(at).flow());
        boolean anyWorded = flows.stream().anyMatch(this::isWorded);
        List<Integer> kept = only(numeric, at -> {
            boolean noWater = title(at).unit() != null && !title(at).flow();
            boolean unmistakable = anyWorded || title(at).sideWord().length() >= UNMISTAKABLE_LETTERS;
            boolean side = station(at).isEmpty()
                    || stations.contains(station(at))
                    || (unmistakable && !title(at).flow());
            return title(at).hasSideWord() ? !side && !noWater : flows.isEmpty() || !noWater;
        });
        // "Mean flow" beside plants is their mean; beside "Min" and "Max" it is the flow.
        boolean anyPlant = kept.stream().anyMatch(at -> !station(at).isEmpty());
        return prefer(
                kept,
                at -> !station(at).isEmpty()
                        || !Vocabulary.MEAN.isIn(source.title(at))
                        || (title(at).flow() && !anyPlant));
    }

    private boolean couldBePlant(int column, List<Integer> plants) {
        boolean name =
                !source.title(column).isEmpty() && title(column).sideWord().length() < UNMISTAKABLE_LETTERS;
        boolean alike = kind(column).equals(kind(plants.get(0))) && isLowerCase(column) == isLowerCase(plants.get(0));
        return name && alike && survey.labels(column).isEmpty() && numbers.isRiverLike(column, plants);
    }

    private void requireAlikeTitles(List<Integer> candidates) {
        Collection<List<Integer>> stations = group(candidates, this::station);
        for (List<Integer> versions : only(stations, columns -> columns.size() > 1)) {
            boolean same = Set.copyOf(Lists.map(versions, source::title)).size() == 1;
            String problem =
                    (same ? "two columns have the same name" : SEVERAL_VERSIONS) + ": " + source.quoted(versions);
            throw source.question(
                    problem, "Say which to read, as in " + source.flag(Lists.map(stations, this::likeliest)) + ".");
        }
        Collection<List<Integer>> kinds = group(candidates, this::kind);
        int likeliest = likeliest(candidates);
        for (List<Integer> flows : only(kinds, kind -> kinds.size() > 1 && kind.contains(likeliest))) {
            String doubt = "differs in its title or unit from " + source.quoted(flows);
            throw ask(only(candidates, at -> !flows.contains(at)), doubt, flows);
        }
    }

    private void requireAlikeNumbers(List<Integer> candidates) {
        Map<Integer, String> odd = numbers.oddities(candidates, this::isWorded);
        boolean decimals = !candidates.stream().allMatch(survey::isWhole);
        boolean capitals = !candidates.stream().allMatch(this::isLowerCase);
        for (int column : only(candidates, at -> !isWorded(at))) {
            String last = TypedText.key(source.title(column).replaceFirst(".*[ _]", ""));
            boolean place = Vocabulary.PLANT.has(last) || last.matches(".*\\d");
            // A small stream in whole numbers has few values too, but then no plant of the table has decimals.
            if (decimals && survey.looksLikeFlag(column)) {
                odd.put(column, "holds a few whole numbers, as flags have");
            } else if (!place && Vocabulary.OTHER_QUANTITY.has(title(column).sideWord())) {
                odd.put(column, "is titled as another quantity");
            } else if (!place && capitals && isLowerCase(column)) {
                odd.putIfAbsent(column, "is not written as the names are");
            }
        }
        List<Integer> constant = only(candidates, at -> !survey.varies(at) && candidates.size() > 1);
        if (!constant.isEmpty()) {
            notes.assumed.add("These columns are plants, though each holds one value throughout (--columns): "
                    + source.quoted(constant) + ".");
        }
        List<Integer> doubtful = List.copyOf(odd.keySet());
        for (int first : Lists.first(doubtful, 1)) {
            String doubt = (odd.size() > 1 ? "differ from the rest: the first " : "") + odd.get(first);
            if (odd.size() < candidates.size() && PLANTS_PER_ODDITY * odd.size() >= candidates.size()) {
                throw ask(doubtful, doubt, only(candidates, at -> !odd.containsKey(at)));
            }
            notes.warn(
                    "unlike-flows",
                    source.quoted(doubtful) + " " + doubt + ". Unless that is a flow, choose with --columns.");
        }
    }

    private InputException askWhich(List<Integer> versions, String problem) {
        int likely = likeliest(versions);
        String keep = title(likely).unit() == null || title(likely).flow() ? "." : " --unit keep.";
        String fix = "Say which to read, as in " + source.flag(List.of(likely)) + keep;
        return source.question(problem + ": " + source.quoted(versions), fix);
    }

    private InputException ask(List<Integer> doubtful, String doubt, List<Integer> flows) {
        String all = source.flag(source.columns(Set.copyOf(Lists.concat(flows, doubtful))::contains));
        String fix = "Name the columns of flows, as in " + source.flag(flows) + ". If all are plants, add " + all + ".";
        return source.question(source.quoted(doubtful) + " " + doubt, fix);
    }

    /** A flow by its unit, then by its word, and a natural one before others. */
    private int likeliest(List<Integer> columns) {
        List<Integer> flows = prefer(prefer(columns, at -> title(at).flow()), this::isWorded);
        return prefer(flows, at -> source.title(at).matches("(?i).*natural.*")).get(0);
    }

    private String kind(int column) {
        FlowUnit unit = title(column).unit();
        return title(column).flowWords() + (unit == null ? "" : unit.isWater() + " " + unit.isVolumeOfAPeriod());
    }

    private boolean isWorded(int column) {
        return !title(column).flowWords().isEmpty();
    }

    private boolean isLowerCase(int column) {
        return source.title(column).matches("\\p{Ll}.*");
    }

    private ColumnTitle title(int column) {
        return titles.get(column);
    }

    private String station(int column) {
        return title(column).station();
    }

    private static Collection<List<Integer>> group(List<Integer> columns, Function<Integer, String> key) {
        Map<String, List<Integer>> groups = new LinkedHashMap<>();
        columns.forEach(at -> groups.computeIfAbsent(key.apply(at), unused -> new ArrayList<>())
                .add(at));
        return groups.values();
    }
}
