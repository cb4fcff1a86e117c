package org.afluente.internal.importer.record;

import static org.afluente.internal.tables.table.Table.ABSENT;

import java.util.List;
import java.util.Set;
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

    /** {@code chosen} are the columns of {@code --columns}. */
    static PlantColumns find(RecordTable source, RecordDates dates, ColumnSurvey survey, List<Integer> chosen) {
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
        int id = titled(source, IDS, dating);
        int name = titled(source, NAMES, dating);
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
                source.columns(column -> !dating.contains(column) && !survey.followsCalendar(column)).stream()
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

    private static int titled(RecordTable source, String[] titles, Set<Integer> dating) {
        int column = source.table().find(titles);
        return dating.contains(column) ? ABSENT : column;
    }

    private static boolean isOnlyKey(RecordTable source, RecordDates dates) {
        return !dates.periods().isEmpty()
                || (source.table().find(IDS) == ABSENT && source.table().find(NAMES) == ABSENT);
    }

    private static boolean namesPlant(String title) {
        List<String> words = Vocabulary.words(title);
        return words.stream().anyMatch(word -> Vocabulary.isAnyOf(word, NAMING))
                && words.stream().allMatch(word -> Vocabulary.isAnyOf(word, NAMING) || Vocabulary.FILLER.has(word));
    }

    boolean exist() {
        return id != ABSENT || name != ABSENT;
    }

    boolean contains(int column) {
        return column == id || column == name;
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
