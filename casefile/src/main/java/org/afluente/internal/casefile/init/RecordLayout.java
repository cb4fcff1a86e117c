package org.afluente.internal.casefile.init;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.casefile.table.Table;
import org.afluente.internal.casefile.text.DateText;
import org.afluente.internal.casefile.text.NumberText;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;

/** Works out which columns of a record hold the plant, the date and the flows. */
final class RecordLayout {
    private static final String[] IDS = {"hydro_id", "plant_id", "station_id", "cod_posto", "codigo", "id"};
    private static final String[] NAMES = {
        "name",
        "hydro",
        "plant",
        "station",
        "site",
        "gauge",
        "reservoir",
        "usina",
        "posto",
        "nome",
        "estacao",
        "reservatorio",
        "nom_reservatorio",
        "hydro_name",
        "plant_name",
        "station_name"
    };
    private static final String[] DATES = {
        "date",
        "start_date",
        "data",
        "fecha",
        "datetime",
        "timestamp",
        "time",
        "period",
        "din_instante",
        "year_month",
        "mes_ano"
    };
    private static final String[] YEARS = {"year", "ano"};
    private static final String[] MONTHS = {"month", "mes"};
    private static final String[] DAYS = {"day", "dia"};
    private static final Pattern FLOW =
            Pattern.compile("(value|valor|flow|inflow|streamflow|discharge|vazao|caudal|q)(m3s)?");
    private static final Pattern NOT_A_PLANT =
            Pattern.compile("|index|indexlevel\\d|unnamed\\d+|total|sum|soma|mean|average|media|week|semana");

    /** One flow of a row: its column, and its month where the column says it, or 0. */
    record FlowColumn(int column, int month) {}

    private final Table table;
    private final int year;
    private final int month;
    private final int day;
    private final int date;
    private final int end;
    private final int id;
    private final int name;
    private final List<FlowColumn> flows;
    private final boolean columnPerPlant;

    RecordLayout(Table table, Notes notes) {
        this.table = table;
        month = table.find(MONTHS);
        day = table.find(DAYS);
        end = table.find("end_date");
        List<FlowColumn> monthColumns =
                month == Table.ABSENT && table.find(DATES) == Table.ABSENT ? monthColumns() : List.of();
        year = table.find(YEARS) == Table.ABSENT && !monthColumns.isEmpty()
                ? monthColumns.get(0).column() - 1
                : table.find(YEARS);
        boolean datedByParts = year != Table.ABSENT && (month != Table.ABSENT || !monthColumns.isEmpty());
        date = datedByParts && table.find(DATES) == Table.ABSENT ? Table.ABSENT : dateColumn();
        id = table.find(IDS);
        name = table.find(NAMES);
        columnPerPlant = monthColumns.isEmpty() && id == Table.ABSENT && name == Table.ABSENT;
        flows = monthColumns.isEmpty() ? flowColumns(notes) : monthColumns;
        if (!monthColumns.isEmpty()) {
            notes.found.add("A table with a row per year and a column per month.");
        } else {
            notes.found.add(
                    columnPerPlant ? "A table with a column per plant." : "A table with a row per plant and date.");
        }
    }

    /** A row of export details, such as "Date, 2024-01-31", is not the header. */
    static boolean isHeader(List<String> cells) {
        Set<String> keys = cells.stream().map(TypedText::key).collect(Collectors.toSet());
        boolean named = Stream.of(DATES, YEARS, MONTHS, DAYS)
                .flatMap(Arrays::stream)
                .map(TypedText::key)
                .anyMatch(keys::contains);
        boolean details = cells.stream().anyMatch(cell -> cell.matches(".*[-/.].*") && DateText.isDate(cell));
        return cells.size() > 1 && named && !details && !cells.get(0).endsWith(":");
    }

    List<FlowColumn> flows() {
        return flows;
    }

    /** The plant of a flow of the row: a number, a name, "name (number)", or empty where the table names none. */
    String plant(Table row, FlowColumn flow) {
        if (columnPerPlant) {
            String title = row.header().get(flow.column());
            return flows.size() == 1 && FLOW.matcher(TypedText.key(title)).matches() ? "" : title;
        }
        int column = id != Table.ABSENT ? id : name;
        if (column == Table.ABSENT) {
            return "";
        }
        String text = row.text(column);
        if (text.isEmpty()) {
            throw row.error(column, "the plant is missing", "Name the plant on every row.");
        }
        return id != Table.ABSENT && name != Table.ABSENT ? row.text(name) + " (" + text + ")" : text;
    }

    boolean isColumnPerPlant() {
        return columnPerPlant;
    }

    int startDay(Table row, FlowColumn flow) {
        if (date != Table.ABSENT) {
            return row.day(date);
        }
        int monthOfYear = flow.month();
        if (monthOfYear == 0) {
            monthOfYear = DateText.month(row.text(month).replaceFirst("[.,]0+$", ""));
            if (monthOfYear == 0) {
                throw row.error(
                        month,
                        TypedText.quote(row.text(month)) + " is not a month",
                        "Write 1 to 12, or the month's name.");
            }
        }
        int start = DateText.of(row.integer(year), monthOfYear, day == Table.ABSENT ? 1 : row.integer(day));
        if (start == DateText.INVALID || row.integer(year) < 1000) {
            throw row.error(
                    year, "the row's date does not exist", "Write the year with four digits, and a day of that month.");
        }
        return start;
    }

    int endDay(Table row, int startDay) {
        return FlowRows.endDay(row, end, startDay);
    }

    /** Empty unless the header has all twelve months. */
    private List<FlowColumn> monthColumns() {
        List<FlowColumn> columns = IntStream.range(0, table.header().size())
                .mapToObj(column ->
                        new FlowColumn(column, DateText.month(table.header().get(column))))
                .filter(column -> column.month() > 0)
                .toList();
        boolean numbered = !columns.isEmpty()
                && table.header().get(columns.get(0).column()).matches("\\d+");
        if (columns.stream().map(FlowColumn::month).distinct().count() < 12
                || (numbered && table.find(YEARS) == Table.ABSENT)) {
            return List.of();
        }
        int first = columns.get(0).month();
        if (columns.size() > 12 || (first > 1 && columns.get(1).month() == first % 12 + 1)) {
            throw new InputException(
                    table.name(),
                    "the month columns do not run once from January to December, so the year of each value is unclear",
                    "Arrange the rows by calendar year, or give a row per date.");
        }
        return columns;
    }

    private int dateColumn() {
        for (int column : new int[] {table.find(DATES), month, day}) {
            if (column != Table.ABSENT) {
                return column;
            }
        }
        try (Table first = table.reopen()) {
            first.next();
            return IntStream.range(0, table.header().size())
                    .filter(column -> first.text(column).matches(".*[-/. ].*[-/. ].*|\\d+[-/]\\d+|.*\\p{L}.*")
                            && DateText.isDate(first.text(column)))
                    .findFirst()
                    .orElseThrow(
                            () -> new InputException(
                                    table.name(),
                                    "no column of dates is among " + table.describeHeader(),
                                    "Name that column \"date\", or give \"year\" with \"month\" or with twelve month columns."));
        }
    }

    private List<FlowColumn> flowColumns(Notes notes) {
        Set<Integer> taken = Set.copyOf(List.of(year, month, day, date, end, id, name));
        List<Integer> free = IntStream.range(0, table.header().size())
                .boxed()
                .filter(column -> !taken.contains(column))
                .toList();
        List<Integer> titled = free.stream()
                .filter(column ->
                        FLOW.matcher(TypedText.key(table.header().get(column))).matches())
                .toList();
        List<Integer> chosen = titled.size() == 1 ? titled : numeric(free);
        if (chosen.isEmpty() || (!columnPerPlant && chosen.size() > 1)) {
            throw new InputException(
                    table.name(),
                    "no one column of flows is among " + table.describeHeader(),
                    "Name that column \"value_m3s\".");
        }
        List<String> ignored = free.stream()
                .filter(column ->
                        !chosen.contains(column) && !table.header().get(column).isEmpty())
                .map(column -> TypedText.quote(table.header().get(column)))
                .toList();
        if (!ignored.isEmpty()) {
            notes.assumed.add("These columns are not a plant's flows: " + Notes.some(ignored) + ".");
        }
        if (chosen.stream().map(table.header()::get).distinct().count() < chosen.size()) {
            throw new InputException(table.name(), "two columns have the same name", "Give each plant its own name.");
        }
        return chosen.stream().map(column -> new FlowColumn(column, 0)).toList();
    }

    /** The columns with a number in any row. A bad cell in one is then an error, instead of dropping its plant. */
    private List<Integer> numeric(List<Integer> columns) {
        List<Integer> named = columns.stream()
                .filter(column -> !NOT_A_PLANT
                        .matcher(TypedText.key(table.header().get(column)))
                        .matches())
                .toList();
        Set<Integer> unproven = new HashSet<>(named);
        NumberText numbers = new NumberText();
        try (Table rows = table.reopen()) {
            while (!unproven.isEmpty() && rows.next()) {
                unproven.removeIf(column -> numbers.scan(rows.text(column)) != NumberText.Mark.NOT_A_NUMBER);
            }
        }
        return named.stream().filter(column -> !unproven.contains(column)).toList();
    }
}
