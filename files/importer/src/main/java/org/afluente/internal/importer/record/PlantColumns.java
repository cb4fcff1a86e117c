package org.afluente.internal.importer.record;

import static org.afluente.internal.tables.table.Table.ABSENT;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.tables.table.Table;

/** The columns that say which plant a row belongs to, if any do. */
final class PlantColumns {
    private static final String IDS = "hydro_id plant_id station_id cod_posto num_posto codigo id";
    private static final String NAMES = "name hydro plant station site gauge reservoir usina posto nome estacao"
            + " reservatorio nom_reservatorio hydro_name plant_name station_name nom_posto nom_usina";

    /** What ONS gives energy by, where it names no plant. */
    private static final String REGIONS = "nom_ree nom_reservatorioee nom_bacia nom_subsistema";

    private static final Set<Vocabulary> NAMING = Set.of(Vocabulary.PLANT, Vocabulary.NAME, Vocabulary.NUMBER);

    boolean omitted; // Whether a name stood for the unnamed rows below it.
    private final int id;
    private final int name;
    private String last = "";
    private boolean lastWasGiven;
    private boolean repeated;

    private PlantColumns(int id, int name) {
        this.id = id;
        this.name = name;
    }

    /** {@code named} are the columns of {@code --columns}, and {@code taken} says which others hold something else. */
    static PlantColumns find(
            RecordTable source, RecordDates dates, ColumnSurvey survey, List<Integer> named, Predicate<Integer> taken) {
        List<Integer> dating = dates.columns;
        boolean periods = !dates.periods.isEmpty();
        // In a heading of several rows, "plant" may stand over the dates and label the names beside it.
        Predicate<Integer> possible = at -> !taken.test(at) && !dating.contains(at) && !survey.differsByRow(at);
        int id = titled(source, IDS, possible);
        int name = titled(source, id == ABSENT ? NAMES + " " + REGIONS : NAMES, possible);
        for (int column : named) {
            boolean code = column == named.get(0) && survey.datesRepeat() && survey.isWhole(column);
            if (survey.isText(column) || (code && (periods || (named.size() > 1 && id == ABSENT && name == ABSENT)))) {
                return new PlantColumns(ABSENT, column);
            }
        }
        // A database's "id" counts rows.
        id = id != ABSENT && survey.followsCalendar(id) && !(survey.datesRepeat() && name == ABSENT) ? ABSENT : id;
        if (id != ABSENT || name != ABSENT) {
            return new PlantColumns(id, name);
        }
        int firstDating = dating.isEmpty() ? dates.periods.get(0).column() : dating.get(0);
        List<Integer> telling = source.columns(at -> {
            boolean titled = survey.varies(at) && namesPlant(source.title(at));
            boolean leading = at < firstDating && (periods || !source.headed());
            boolean whole = survey.hasNumbers(at) && survey.isWhole(at) && !survey.followsCalendar(at);
            boolean fixed = !source.headed() && (periods || !survey.varies(at));
            boolean code = whole && (titled || survey.datesRepeat() || fixed);
            boolean untitled = source.title(at).isEmpty() && survey.isText(at) && survey.datesRepeat() && periods;
            return (survey.isText(at) || code) && (titled || leading || untitled) && possible.test(at);
        });
        List<Integer> found = Lists.prefer(telling, survey::varies);
        int code = Lists.firstOr(found, survey::hasNumbers, ABSENT);
        // Of two texts, such as a river and its gauge, the later is the finer.
        return new PlantColumns(code, found.stream().filter(survey::isText).reduce(ABSENT, Math::max));
    }

    private static int titled(RecordTable source, String titles, Predicate<Integer> possible) {
        List<Integer> columns = Lists.map(List.of(titles.split(" ")), source.table()::find);
        return Lists.firstOr(columns, at -> at != ABSENT && possible.test(at), ABSENT);
    }

    /** Such as "Station", "river name" or "monitoring_location_id". */
    private static boolean namesPlant(String title) {
        List<String> words = Vocabulary.words(title);
        List<String> naming = Lists.only(words, word -> Vocabulary.isAnyOf(word, NAMING));
        boolean alone = words.stream().allMatch(word -> naming.contains(word) || Vocabulary.FILLER.has(word));
        return (alone && !naming.isEmpty()) || (naming.size() > 1 && Vocabulary.PLANT.isIn(words));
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
