package org.afluente.internal.importer.shape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.importer.meaning.ColumnTitle;
import org.afluente.internal.importer.meaning.FlowUnit;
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
        return !rest.isEmpty()
                && rest.stream().noneMatch(Cells::isNumber)
                && (Vocabulary.UNIT.names(line.cell(0).replaceFirst("[ _](of|de)[ _].*", ""))
                        || rest.stream().allMatch(cell -> cell.matches("[(\\[][^\\d].*[)\\]]"))
                        || (!Vocabulary.DATE.has(TypedText.key(line.cell(0)).replace("yyyymmdd", ""))
                                && rest.stream()
                                        .anyMatch(cell -> cell.length() > 1
                                                && UnitText.exact(cell).isPresent())));
    }

    /** The unit of each column that has one. A row far narrower than the header speaks of the whole file instead. */
    static Map<Integer, FlowUnit> units(List<Line> rows) {
        Map<Integer, FlowUnit> units = new HashMap<>();
        for (Line line : rows) {
            if (statesUnits(line)) {
                for (int column = 0; column < line.cells().size(); column++) {
                    int at = column;
                    UnitText.stated(line.cell(column)).ifPresent(unit -> units.putIfAbsent(at, unit));
                }
            }
        }
        return units;
    }

    /** Where the header does not tell its columns apart, joins it with the row that does. */
    static List<String> titles(List<String> header, int key, List<Line> above, List<Line> below) {
        List<String> own = IntStream.range(0, header.size())
                .filter(column -> column != key && !Vocabulary.namesPartOfDate(header.get(column)))
                .mapToObj(header::get)
                .toList();
        boolean unclear = own.stream().allMatch(String::isEmpty) || !distinct(own);
        for (Line line : below) {
            // Names merged over "flow" and "level".
            boolean quantities = own.contains("") && line.cells().stream().anyMatch(Vocabulary.FLOW::isIn);
            if (quantities) {
                return join(header, line.cells(), header, key);
            }
        }
        List<Line> others = new ArrayList<>(above);
        others.addAll(below);
        for (Line line : others) {
            if (unclear && !statesUnits(line) && line.cells().size() > key + 1) {
                List<String> joined = join(line.cells(), header, header, key);
                if (distinct(joined) && !joined.equals(header)) {
                    return joined;
                }
            }
        }
        return header;
    }

    /** A name stands for the empty cells to its right too, as merged cells are saved. */
    private static List<String> join(List<String> names, List<String> quantities, List<String> header, int key) {
        List<String> titles = new ArrayList<>();
        String name = "";
        for (int column = 0; column < Math.max(header.size(), Math.max(names.size(), quantities.size())); column++) {
            String own = column < header.size() ? header.get(column) : "";
            if (column <= key || Vocabulary.namesPartOfDate(own)) {
                titles.add(own);
                continue;
            }
            String above = column < names.size() ? names.get(column) : "";
            String quantity = column < quantities.size() ? quantities.get(column) : "";
            name = above.isEmpty() && !quantity.isEmpty() ? name : above;
            titles.add(TypedText.clean(
                    ColumnTitle.isPlainFlow(quantity) && !name.isEmpty() ? name : name + " " + quantity));
        }
        return titles;
    }

    private static boolean distinct(List<String> titles) {
        List<String> named = titles.stream().filter(title -> !title.isEmpty()).toList();
        return named.stream().distinct().count() == named.size();
    }
}
