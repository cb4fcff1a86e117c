package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.tables.table.Line;
import org.afluente.internal.tables.text.TypedText;

/** Reads what the rows around a header add to it: the plants' names, and units. */
final class HeadingRows {
    private HeadingRows() {}

    static boolean statesUnits(Line line) {
        List<String> rest =
                line.cells().stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
        boolean overDates = Vocabulary.DATE.has(TypedText.key(line.cell(0)).replace("yyyymmdd", ""));
        boolean units = Vocabulary.UNIT.names(line.cell(0).replaceFirst("[ _](of|de)[ _].*", ""))
                || rest.stream().allMatch(cell -> cell.matches("[(\\[][^\\d].*[)\\]]"))
                || (!overDates
                        && Lists.any(
                                rest,
                                cell -> cell.length() > 1
                                        && UnitText.exact(cell).isPresent()));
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
        List<Line> rows = Lists.only(
                Lists.concat(above, below), it -> !statesUnits(it) && it.cells().size() > key + 1);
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
}
