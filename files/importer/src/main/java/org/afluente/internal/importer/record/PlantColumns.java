package org.afluente.internal.importer.record;

import static org.afluente.internal.tables.table.Table.ABSENT;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.table.Table;

/** The columns that say which plant a row belongs to, if any do. */
final class PlantColumns {
    private static final String[] IDS = "hydro_id plant_id station_id cod_posto codigo id".split(" ");
    private static final String[] NAMES = ("name hydro plant station site gauge reservoir usina posto nome estacao"
                    + " reservatorio nom_reservatorio hydro_name plant_name station_name")
            .split(" ");

    private static final Set<Vocabulary> NAMING = Set.of(Vocabulary.PLANT, Vocabulary.NAME, Vocabulary.NUMBER);

    private final int id;
    private final int name;
    private String last = "";
    private boolean lastWasGiven;
    private boolean repeated;
    private boolean omitted;

    PlantColumns(int id, int name) {
        this.id = id;
        this.name = name;
    }

    /** {@code chosen} are the columns of {@code --columns}, and {@code taken} says which others hold something else. */
    static PlantColumns find(
            RecordTable source, RecordDates dates, ColumnSurvey survey, List<Integer> chosen, IntPredicate taken) {
        for (int column : chosen) {
            boolean code = column == chosen.get(0)
                    && survey.datesRepeat()
                    && survey.isWhole(column)
                    && isOnlyKey(source, dates);
            if (survey.isText(column)
                    || (code && (chosen.size() > 1 || !dates.periods().isEmpty()))) {
                return new PlantColumns(ABSENT, column);
            }
        }
        Set<Integer> dating = dates.columns();
        // In a heading of several rows, "plant" may stand over the dates and label the names beside it.
        IntPredicate possible = column -> column != ABSENT
                && !dating.contains(column)
                && !taken.test(column)
                && (dating.isEmpty() || !survey.differsByRow(column));
        int id = titled(source, IDS, possible);
        int name = titled(source, NAMES, possible);
        // A database's "id" counts rows.
        id = id != ABSENT && survey.followsCalendar(id) && !(survey.datesRepeat() && name == ABSENT) ? ABSENT : id;
        if (id != ABSENT || name != ABSENT) {
            return new PlantColumns(id, name);
        }
        int firstDating = dates.periods().isEmpty() || !dating.isEmpty()
                ? dating.stream().min(Integer::compare).orElse(0)
                : dates.periods().get(0).column();
        List<String> header = source.header();
        List<Integer> telling =
                source.columns(column -> possible.test(column) && !survey.followsCalendar(column)).stream()
                        .filter(column -> survey.isText(column)
                                || (survey.hasNumbers(column)
                                        && survey.isWhole(column)
                                        && (survey.datesRepeat() || (!source.headed() && !survey.varies(column)))))
                        .filter(column -> (namesPlant(header.get(column)) && survey.varies(column))
                                || (header.get(column).isEmpty()
                                        && survey.isText(column)
                                        && survey.datesRepeat()
                                        && !dates.periods().isEmpty())
                                || (column < firstDating && (!dates.periods().isEmpty() || !source.headed())))
                        .toList();
        List<Integer> varying = telling.stream().filter(survey::varies).toList();
        List<Integer> found = varying.isEmpty() ? telling : varying;
        List<Integer> texts = found.stream().filter(survey::isText).toList();
        List<Integer> codes = found.stream().filter(survey::hasNumbers).toList();
        // Of two texts, such as a river and its gauge, the later is the finer.
        return new PlantColumns(
                codes.isEmpty() ? ABSENT : codes.get(0), texts.isEmpty() ? ABSENT : texts.get(texts.size() - 1));
    }

    private static int titled(RecordTable source, String[] titles, IntPredicate possible) {
        return Stream.of(titles)
                .mapToInt(source.table()::find)
                .filter(possible)
                .findFirst()
                .orElse(ABSENT);
    }

    private static boolean isOnlyKey(RecordTable source, RecordDates dates) {
        return !dates.periods().isEmpty()
                || (source.table().find(IDS) == ABSENT && source.table().find(NAMES) == ABSENT);
    }

    /** Such as "Station", "river name" or "monitoring_location_id". */
    static boolean namesPlant(String title) {
        List<String> words = Vocabulary.words(title).stream()
                .filter(word -> !Vocabulary.FILLER.has(word) || word.equals("no"))
                .toList();
        long naming =
                words.stream().filter(word -> Vocabulary.isAnyOf(word, NAMING)).count();
        return naming > 0 && (naming == words.size() || (naming > 1 && Vocabulary.PLANT.isIn(words)));
    }

    boolean exist() {
        return id != ABSENT || name != ABSENT;
    }

    boolean contains(int column) {
        return column == id || column == name;
    }

    boolean omits(List<String> row) {
        return exist() && row.get(id != ABSENT ? id : name).isEmpty();
    }

    /** Whether a name stood for the unnamed rows below it. */
    boolean filledDown() {
        return omitted;
    }

    /** A number, a name, or "name (number)". Rows must come in order. */
    String plant(Table row) {
        int column = id != ABSENT ? id : name;
        String text = row.text(column);
        String plant = id != ABSENT && name != ABSENT ? row.text(name) + " (" + text + ")" : text;
        repeated |= lastWasGiven && plant.equals(last);
        omitted |= text.isEmpty();
        lastWasGiven = !text.isEmpty();
        // Where names are repeated from row to row, an empty cell is a slip and does not mean "as above".
        if (text.isEmpty() && (repeated || last.isEmpty())) {
            throw row.error(column, "the plant is missing", "Name the plant on every row, or only on its first.");
        }
        last = text.isEmpty() ? last : plant;
        return last;
    }
}
