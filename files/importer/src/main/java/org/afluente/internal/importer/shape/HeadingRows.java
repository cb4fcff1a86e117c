package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.TypedText;

/** Reads what the rows around a header add to it: the plants' names, units, and which columns are parts of a date. */
final class HeadingRows {
    private HeadingRows() {}

    static boolean statesUnits(Line line) {
        List<String> rest = Lists.only(line.cells().stream().skip(1).toList(), cell -> !cell.isEmpty());
        boolean overDates = Vocabulary.DATE.has(TypedText.key(line.cell(0)).replace("yyyymmdd", ""));
        Predicate<String> unit = it -> it.length() > 1 && UnitText.exact(it).isPresent();
        boolean units = Vocabulary.UNIT.names(line.cell(0).replaceFirst("[ _](of|de)[ _].*", ""))
                || rest.stream().allMatch(cell -> cell.matches("[(\\[][^\\d].*[)\\]]"))
                || (!overDates && Lists.any(rest, unit));
        return units && !rest.isEmpty() && !Lists.any(rest, Cells::isNumber);
    }

    /** The unit of each column that has one. */
    static Map<Integer, FlowUnit> units(List<Line> rows) {
        Map<Integer, FlowUnit> units = new HashMap<>();
        for (Line line : Lists.only(rows, HeadingRows::statesUnits)) {
            for (int column : Lists.range(line.cells().size())) {
                UnitText.stated(line.cell(column)).ifPresent(unit -> units.putIfAbsent(column, unit));
            }
        }
        return units;
    }

    /** Where the header does not tell its columns apart, joins it with the row that does. */
    static List<String> titles(List<String> header, int key, List<Line> above, List<Line> below) {
        List<String> own = new ArrayList<>(header);
        own.remove(key);
        own.removeIf(Vocabulary::namesPartOfDate);
        for (Line line : below) {
            // Names merged over "flow" and "level".
            if (own.contains("") && Lists.any(line.cells(), Vocabulary.FLOW::isIn)) {
                return join(header, line.cells(), header, key);
            }
        }
        boolean unclear = !Lists.any(own, title -> !title.isEmpty()) || !distinct(own);
        List<Line> rows =
                Lists.only(Lists.concat(above, below), it -> it.cells().size() > key + 1 && !statesUnits(it));
        List<List<String>> joined = Lists.map(rows, line -> join(line.cells(), header, header, key));
        return Lists.firstOr(joined, titles -> unclear && distinct(titles) && !titles.equals(header), header);
    }

    /** A name stands for the quantities to its right too, as merged cells are saved. */
    private static List<String> join(List<String> names, List<String> quantities, List<String> header, int key) {
        List<String> titles = new ArrayList<>();
        String name = "";
        for (int column = 0; column < Math.max(names.size(), quantities.size()); column++) {
            String own = column < header.size() ? header.get(column) : "";
            String above = column < names.size() ? names.get(column) : "";
            String quantity = column < quantities.size() ? quantities.get(column) : "";
            boolean dating = column <= key || Vocabulary.namesPartOfDate(own);
            name = dating || (above.isEmpty() && !quantity.isEmpty()) ? name : above;
            boolean bare = ColumnTitle.isPlainFlow(quantity) && !name.isEmpty();
            titles.add(dating ? own : TypedText.clean(bare ? name : name + " " + quantity));
        }
        return titles;
    }

    private static boolean distinct(List<String> titles) {
        List<String> named = Lists.only(titles, title -> !title.isEmpty());
        return Set.copyOf(named).size() == named.size();
    }

    /** Names the parts of a date by their values, beside the column {@code year}. Titles that are understood stay. */
    static List<String> withCalendar(List<String> header, int year, List<Line> rows) {
        List<String> titles = new ArrayList<>(header);
        titles.set(year, RecordHead.namesYear(titles.get(year)) ? titles.get(year) : "year");
        if (Stream.of(Vocabulary.MONTH, Vocabulary.WEEK, Vocabulary.DAY_OF_YEAR).anyMatch(p -> p.column(header) >= 0)) {
            return titles;
        }
        // The last column is left for the flows.
        int last = titles.size() - 1;
        for (int side : new int[] {1, -1}) {
            int day = year + 2 * side;
            if (year + side < last && counts(values(rows, year + side), 12, 12)) {
                List<Integer> days = values(rows, day);
                boolean fixed = List.of(Set.of(1), Set.of(15)).contains(Set.copyOf(days));
                if (day < last && (fixed || counts(days, 28, 31))) {
                    titles.set(day, "day");
                }
                titles.set(year + side, "month");
                return titles;
            }
        }
        List<Integer> next = values(rows, year + 1);
        if (year + 1 < last && (counts(next, 48, 53) || counts(next, 365, 366))) {
            titles.set(year + 1, counts(next, 48, 53) ? "week" : "doy");
        }
        return titles;
    }

    /** Whether they count up in steps of one, to a largest value in this range. */
    private static boolean counts(List<Integer> values, int lowest, int highest) {
        var steps = Lists.map(Lists.range(values.size() - 1), i -> Math.abs(values.get(i + 1) - values.get(i)));
        boolean even = 4 * Collections.frequency(steps, 1) >= 3 * (steps.size() - Collections.frequency(steps, 0));
        int largest = Collections.max(values);
        return even && Collections.min(values) > 0 && largest >= lowest && largest <= highest;
    }

    private static List<Integer> values(List<Line> rows, int column) {
        List<String> cells = Lists.map(rows, row -> row.cell(column));
        return Lists.map(cells, cell -> cell.matches("\\d{1,3}") ? Integer.parseInt(cell) : Cells.month(cell));
    }
}
