package org.afluente.internal.casefile;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.calendar.DatePeriod;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/**
 * Reads files of measurements, and those of forecasts, which may add the column member.
 *
 * @param hydros the study's; empty if they are not known, and then only ids are taken
 * @param period what a lone date stands for, if that is known
 * @param periodIsGiven whether the user chose it
 */
public record MeasurementTable(
        List<Entity> hydros, @Nullable DatePeriod period, boolean periodIsGiven, boolean confirmed) {
    private static final String MEMBER = "member";

    /** Rows with the same dates share one, so it is compared by identity, which is quick. */
    static final class Dates {
        final LocalDate start;
        final LocalDate end;

        private Dates(LocalDate start, LocalDate end) {
            this.start = start;
            this.end = end;
        }
    }

    private interface Sink {
        /** {@code member} is null where the file has no such column. */
        void add(Table table, int hydroId, Dates dates, double valueM3s, @Nullable String member);
    }

    /** In the file's order. */
    public List<Measurement.Row> read(Path file, Consumer<String> warnings) {
        List<Measurement.Row> rows = new ArrayList<>();
        Map<List<Object>, String> members = new HashMap<>();
        String gapFix = "Remove the row: a stage that a hydro lacks can be estimated, with --through or --grace.";
        read(file, gapFix, warnings, (table, id, dates, value, member) -> {
            String place = table.name() + ", " + table.row();
            // Measurements close stages for good, so an ensemble must not pass for them.
            if (member != null
                    && !members.computeIfAbsent(List.of(id, dates), first -> member)
                            .equals(member)) {
                throw new InputException(
                        place,
                        "it is an ensemble, with several members for one hydro and date",
                        "Give it with --forecast. If the values are measured, remove the column " + MEMBER + ".");
            }
            rows.add(new Measurement.Row(place, new Measurement(id, dates.start, dates.end, value, confirmed)));
        });
        if (!members.isEmpty()) {
            warnings.accept(file + ": its rows are taken as measured, though it has a column " + MEMBER
                    + ". A forecast needs --forecast.");
        }
        return rows;
    }

    public Forecast readForecast(Path file, Consumer<String> warnings) {
        ForecastRows rows = new ForecastRows(file.toString());
        String gapFix = "Fill it in, or remove that hydro and date from every member: a forecast may leave out any.";
        read(file, gapFix, warnings, rows::add);
        return rows.forecast();
    }

    private void read(Path file, String gapFix, Consumer<String> warnings, Sink sink) {
        try (Table table = Tables.open(file, file.toString(), "hydro_id")) {
            int hydro = table.require("hydro_id");
            int end = table.find("end_date");
            int start = end == Table.ABSENT ? table.require("date", "start_date") : table.require("start_date", "date");
            int value = table.require("value_m3s");
            if (start == table.find("start_date") && !periodIsGiven) {
                table.require("end_date");
            }
            int member = table.find(MEMBER);

            Map<String, Integer> ids = new HashMap<>();
            Map<String, String> names = new HashMap<>();
            Map<Long, Dates> known = new HashMap<>();
            List<String> endDoubts = new ArrayList<>();
            for (long rows = 0; table.next(); rows++) {
                FlowRows.requireRoom(table.name(), 4 * rows);
                int id = ids.computeIfAbsent(table.text(hydro), text -> id(table, hydro));
                int day = table.day(start);
                int endDay = FlowRows.endDay(table, end, day);
                // An odd multiplier, since the two halves of a Long would cancel in its hash.
                Dates dates = known.computeIfAbsent(endDay * 0xFFFF_FFFBL + day, key -> {
                    Dates first = new Dates(
                            LocalDate.ofEpochDay(day),
                            end == Table.ABSENT ? periodEnd(table, start) : LocalDate.ofEpochDay(endDay));
                    new Measurement(id, first.start, first.end, 0, false)
                            .doubtOnEnd()
                            .ifPresent(doubt -> endDoubts.add(table.name() + ", " + table.row() + ": " + doubt));
                    return first;
                });
                String name =
                        member == Table.ABSENT ? null : names.computeIfAbsent(table.text(member), TypedText::clean);
                sink.add(table, id, dates, flow(table, value, gapFix), name);
            }
            table.doubts().forEach(doubt -> warnings.accept(table.name() + ": " + doubt));
            endDoubts.stream().findFirst().ifPresent(warnings);
            boolean looksMonthly = known.values().stream().allMatch(dates -> dates.start.getDayOfMonth() == 1);
            if (known.isEmpty()) {
                warnings.accept(table.name() + " has no rows");
            } else if (end == Table.ABSENT && !periodIsGiven && period != DatePeriod.MONTH && looksMonthly) {
                warnings.accept(table.name() + ": each date is read as a "
                        + Objects.requireNonNull(period).describe()
                        + ", as in the study's history. If they are months, add --period month.");
            }
        }
    }

    private static double flow(Table table, int column, String gapFix) {
        double flow = table.numberOrNaN(column);
        if (Double.isNaN(flow) || FlowRows.isGapCode(flow)) {
            throw table.error(
                    column, Double.isNaN(flow) ? "the value is missing" : table.text(column) + " marks a gap", gapFix);
        }
        return flow;
    }

    private LocalDate periodEnd(Table table, int column) {
        LocalDate date = LocalDate.ofEpochDay(table.day(column));
        String fix = "Say what the dates stand for with --period day, week or month, or give start_date and end_date.";
        if (period == null) {
            throw table.error(column, "it is not known what period a date of this study starts", fix);
        }
        return period.end(date)
                .orElseThrow(() -> table.error(column, date + " does not start a " + period.describe(), fix));
    }

    /** An id wins over a name that is a number. */
    private int id(Table table, int column) {
        String text = TypedText.clean(table.text(column));
        boolean isNumber = text.matches("[-+]?[0-9][0-9 .,]*");
        if (isNumber && (hydros.isEmpty() || hydros.stream().anyMatch(hydro -> hydro.id() == table.number(column)))) {
            return table.integer(column);
        }
        if (hydros.isEmpty()) {
            throw table.error(
                    column,
                    TypedText.quote(text) + " is no id, and no roller has published the study's names",
                    "Give ids, or start the roller first.");
        }
        List<Entity> named = named(text, TypedText::clean);
        named = named.isEmpty() ? named(text, TypedText::key) : named;
        if (named.size() > 1) {
            throw table.error(
                    column,
                    TypedText.quote(text) + " names "
                            + Text.list(named.stream().map(Entity::describe).toList()),
                    "Give the id.");
        }
        if (named.isEmpty()) {
            throw table.error(
                    column,
                    "the study has no hydro " + TypedText.quote(text),
                    TypedText.likely(
                                    text,
                                    hydros.stream()
                                            .map(Entity::name)
                                            .filter(name -> !isNumber && !name.isEmpty())
                                            .toList())
                            .map(name -> "Did you mean " + TypedText.quote(name) + "?")
                            .orElse("Give the id or the name of "
                                    + Text.list(hydros.stream()
                                            .map(Entity::describe)
                                            .toList()) + "."));
        }
        return named.get(0).id();
    }

    private List<Entity> named(String text, UnaryOperator<String> form) {
        String wanted = form.apply(text);
        return hydros.stream()
                .filter(hydro -> !wanted.isEmpty() && form.apply(hydro.name()).equals(wanted))
                .toList();
    }
}
