package org.afluente.internal.importer.record;

import static org.afluente.internal.importer.meaning.Lists.any;
import static org.afluente.internal.importer.meaning.Lists.only;
import static org.afluente.internal.importer.meaning.Lists.prefer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
record FlowColumns(RecordTable source, ColumnSurvey survey, ColumnNumbers numbers, Notes notes) {
    private static final String SEVERAL_VERSIONS = "several columns could be the flow of one station";
    private static final int UNMISTAKABLE_LETTERS = 8; // A plant may be called Snow or Peak, but not Precipitation.
    private static final int PLANTS_PER_ODDITY = 8; // An odd one among more is likely a regulated river.

    /** {@code free} are the columns that neither date a row nor name its plant; a long table has one of flows. */
    List<Integer> choose(List<Integer> free, boolean longTable) {
        List<Integer> numeric = prefer(only(free, survey::hasNumbers), at -> !survey.followsCalendar(at));
        List<Integer> plain = only(free, at -> ColumnTitle.isPlainFlow(source.title(at)) && isFlow(at));
        List<Integer> candidates = withoutSideColumns(numeric);
        Predicate<Integer> flow = at -> isFlow(at) || (isWorded(at) && !any(candidates, this::isName));
        List<Integer> marked = plain.size() == 1 ? plain : only(candidates, flow);
        if (marked.isEmpty() && numeric.isEmpty()) {
            throw source.question("no column beside the dates holds numbers", "Write the flows as bare numbers.");
        } else if (marked.isEmpty() && candidates.isEmpty()) {
            if (numeric.size() == 1 && source.title(numeric.get(0)).isEmpty()) {
                return numeric;
            }
            throw askWhich(numeric, "no column is titled as a flow or a plant, among those with numbers");
        }
        List<Integer> unmarked = only(numeric, at -> candidates.contains(at) || isFlow(at));
        boolean doubtful = marked.isEmpty() && candidates.size() == 1 && unmarked.size() > 1;
        if (any(marked, at -> station(at).isEmpty()) || doubtful || longTable || !source.headed()) {
            List<Integer> versions = prefer(marked, at -> !title(at).hasSideWord());
            return ofOneStation(marked.isEmpty() ? unmarked : versions, longTable ? List.of() : numeric);
        }
        int likeliest = likeliest(candidates);
        Map<Integer, String> odd = oddities(candidates);
        // Beside a flow, a column is none if its title and its numbers both differ, or as ELK_TOC is beside ELK_INFLOW.
        Predicate<Integer> own = at -> isWorded(likeliest) && station(at).startsWith(station(likeliest) + " ");
        Predicate<Integer> differs = at -> !kind(at).equals(kind(likeliest)) && !isWorded(at);
        List<Integer> plants = only(candidates, at -> !differs.test(at) || !(own.test(at) || odd.containsKey(at)));
        for (int at : only(odd.keySet(), it -> !title(it).hasSideWord() && !plants.contains(it))) {
            notes.warn("column-left-out", source.quoted(List.of(at)) + " " + odd.get(at) + ": not read (--columns).");
        }
        odd.keySet().retainAll(plants);
        requireAlikeTitles(plants, only(plants, at -> kind(at).equals(kind(likeliest))));
        requireAlikeNumbers(plants, odd);
        List<Integer> named = only(numeric, at -> !plants.contains(at) && couldBePlant(at, plants));
        // A total or a peak would follow the plants closely, and rain need not.
        Predicate<Integer> follows = at -> plants.size() < 2 || any(plants, it -> numbers.correlation(at, it) > 0.8);
        if (any(named, follows.or(at -> Vocabulary.OTHER_QUANTITY.isIn(source.title(at))))) {
            throw ask(named, "has numbers like a river's, under a word for something else", plants);
        }
        Notes.name(notes.assumed, "These columns are plants by their numbers (--columns)", source.quoted(named));
        return Lists.concat(plants, named);
    }

    private List<Integer> ofOneStation(List<Integer> versions, List<Integer> beside) {
        if (versions.size() > 1 && !source.headed() && !beside.isEmpty()) {
            String fix = "Name them by position, as in " + source.flag(versions) + ".";
            throw source.question("it has no header to say which columns are plants", fix);
        } else if (versions.size() > 1) {
            throw askWhich(versions, SEVERAL_VERSIONS);
        }
        // The Caudal is a river too.
        List<Integer> others = only(beside, at -> !versions.contains(at));
        Predicate<Integer> river = at -> !title(at).hasSideWord() && isName(at) && numbers.isRiverLike(at, versions);
        if (title(versions.get(0)).unit() == null && !others.isEmpty() && !any(others, river.negate())) {
            throw ask(others, "could be rivers as well", versions);
        }
        requireAlikeNumbers(versions, numbers.oddities(versions, this::isWorded));
        return versions;
    }

    /** "Long Lake" and "Stage 1" stay, but not "Furnas stage" beside "Furnas", nor "Pool elevation". */
    private List<Integer> withoutSideColumns(List<Integer> numeric) {
        List<Integer> plain = only(numeric, at -> !title(at).hasSideWord());
        Set<String> stations = Set.copyOf(Lists.concat(Lists.map(plain, this::station), List.of("")));
        List<Integer> kept = only(numeric, at -> {
            boolean noWater = title(at).unit() != null && !isFlow(at);
            boolean unmistakable = title(at).sideWord().length() >= UNMISTAKABLE_LETTERS;
            boolean river = isFlow(at) && Vocabulary.PLANT.has(station(at)) && !any(plain, this::isWorded);
            boolean side = noWater || (stations.contains(station(at)) && !river) || (unmistakable && !isFlow(at));
            return title(at).hasSideWord() ? !side : !noWater || !any(plain, this::isFlow);
        });
        // "Mean flow" beside plants is their mean; beside "Min" and "Max" it is the flow.
        boolean anyPlant = any(kept, at -> !station(at).isEmpty());
        Predicate<Integer> mean = at -> station(at).isEmpty() && Vocabulary.MEAN.isIn(source.title(at));
        return prefer(kept, at -> !mean.test(at) || (isFlow(at) && !anyPlant));
    }

    private boolean couldBePlant(int column, List<Integer> plants) {
        boolean word = title(column).sideWord().length() < UNMISTAKABLE_LETTERS;
        boolean alone = station(column).isEmpty() && !station(plants.get(0)).isEmpty();
        boolean alike = kind(column).equals(kind(plants.get(0))) && isLowerCase(column) == isLowerCase(plants.get(0));
        // Whole numbers beside decimals are counts or codes.
        boolean counts = survey.isWhole(column) && any(plants, at -> !survey.isWhole(at));
        boolean values = !counts && survey.labels(column).isEmpty() && !survey.followsCalendar(column);
        return word && alone && alike && values && numbers.isRiverLike(column, plants);
    }

    private void requireAlikeTitles(List<Integer> candidates, List<Integer> flows) {
        Map<String, List<Integer>> stations = new LinkedHashMap<>();
        candidates.forEach(at -> stations.merge(title(at).sideWord() + station(at), List.of(at), Lists::concat));
        List<Integer> versions = Lists.firstOr(stations.values(), columns -> columns.size() > 1, List.of());
        if (!versions.isEmpty()) {
            boolean same = Set.copyOf(Lists.map(versions, source::title)).size() == 1;
            String problem = (same ? "two columns have the same name" : SEVERAL_VERSIONS) + ": ";
            String flag = source.flag(Lists.map(stations.values(), this::likeliest));
            throw source.question(problem + source.quoted(versions), "Say which to read, as in " + flag + ".");
        }
        List<Integer> others = only(candidates, at -> !flows.contains(at));
        if (!others.isEmpty()) {
            throw ask(others, "differs in its title or unit from " + source.quoted(flows), flows);
        }
    }

    private Map<Integer, String> oddities(List<Integer> candidates) {
        Map<Integer, String> odd = numbers.oddities(candidates, this::isWorded);
        boolean decimals = any(candidates, at -> !survey.isWhole(at));
        boolean capitals = any(candidates, at -> !isLowerCase(at));
        for (int column : only(candidates, at -> !isWorded(at))) {
            String last = TypedText.key(source.title(column).replaceFirst(".*[ _]", ""));
            boolean place = Vocabulary.PLANT.has(last) || title(column).unit() != null || last.matches(".*\\d");
            // A small stream in whole numbers has few values too, but then no plant of the table has decimals.
            if (decimals && survey.looksLikeFlag(column)) {
                odd.put(column, "holds a few whole numbers, as flags have");
            } else if (!place && Vocabulary.OTHER_QUANTITY.has(title(column).sideWord())) {
                odd.put(column, "is titled as another quantity");
            } else if (!place && capitals && isLowerCase(column)) {
                odd.putIfAbsent(column, "starts in lower case, unlike the names beside it");
            }
        }
        return odd;
    }

    private void requireAlikeNumbers(List<Integer> plants, Map<Integer, String> odd) {
        List<Integer> constant = only(plants, at -> !survey.varies(at) && plants.size() > 1);
        String heading = "These columns are plants, though each holds one value throughout (--columns)";
        Notes.name(notes.assumed, heading, source.quoted(constant));
        List<Integer> doubtful = List.copyOf(odd.keySet());
        if (!doubtful.isEmpty()) {
            String doubt = (odd.size() > 1 ? "differ from the rest: the first " : "") + odd.get(doubtful.get(0));
            if (odd.size() < plants.size() && PLANTS_PER_ODDITY * odd.size() >= plants.size()) {
                throw ask(doubtful, doubt, only(plants, at -> !odd.containsKey(at)));
            }
            notes.warn("unlike-flows", source.quoted(doubtful) + " " + doubt + ". If it is no flow, use --columns.");
        }
    }

    private InputException askWhich(List<Integer> versions, String problem) {
        int likely = likeliest(versions);
        String keep = title(likely).unit() == null || isFlow(likely) ? "." : " --unit keep.";
        String fix = "Say which to read, as in " + source.flag(List.of(likely)) + keep;
        return source.question(problem + ": " + source.quoted(versions), fix);
    }

    private InputException ask(List<Integer> doubtful, String doubt, List<Integer> flows) {
        Predicate<Integer> listed = Set.copyOf(Lists.concat(flows, doubtful))::contains;
        String all = source.flag(source.columns(listed.or(at -> couldBePlant(at, flows))));
        String fix = "Name the columns of flows, as in " + source.flag(flows) + ". If all are plants, add " + all + ".";
        return source.question(source.quoted(doubtful) + " " + doubt, fix);
    }

    /** A flow by its unit, then by its word, and a natural one before others. */
    private int likeliest(List<Integer> columns) {
        List<Integer> water = prefer(prefer(columns, at -> title(at).unit() == null || isFlow(at)), this::isFlow);
        Predicate<Integer> natural = at -> source.title(at).matches("(?i).*natural.*");
        return prefer(prefer(water, this::isWorded), natural).get(0);
    }

    private String kind(int column) {
        FlowUnit unit = title(column).unit();
        return title(column).flowWords() + (unit == null ? "" : unit.isWater() + " " + unit.isVolumeOfAPeriod());
    }

    private boolean isName(int column) {
        return station(column).length() > 3 && !isLowerCase(column);
    }

    private boolean isFlow(int column) {
        return title(column).flow();
    }

    private boolean isWorded(int column) {
        return !title(column).flowWords().isEmpty();
    }

    private boolean isLowerCase(int column) {
        return source.title(column).matches("\\p{Ll}.*");
    }

    private ColumnTitle title(int column) {
        return source.titles().get(column);
    }

    private String station(int column) {
        return title(column).station();
    }
}
