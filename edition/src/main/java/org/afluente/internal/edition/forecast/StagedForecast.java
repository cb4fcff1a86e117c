package org.afluente.internal.edition.forecast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.afluente.internal.edition.Fault;
import org.afluente.internal.edition.Gauge;
import org.afluente.internal.edition.Gauge.Span;
import org.afluente.internal.edition.Judge;
import org.afluente.internal.edition.Unused;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.history.PeriodAverager;
import org.afluente.internal.model.input.Forecast;
import org.afluente.internal.model.input.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * A forecast's values by stage. It needs no model, so a sender can check a forecast too. What has a {@link Flaw} is left
 * out, and the caller decides whether the rest will do.
 */
public final class StagedForecast {

    /** One hydro's values at one stage, by member. {@code source} is the place of one of them. */
    record Cell(double[] valuesM3s, String source) {}

    /** How many days a value may run into what it does not count for, as a week does at the end of a month. */
    private static final int MOST_OVERRUN = 6;

    private final Forecast forecast;
    private final List<Span> stages;
    private final Set<Span> stageSet;
    private final LocalDate start;
    private final Map<Integer, @Nullable Cell[]> byHydro = new TreeMap<>();
    private final List<Flaw> flaws = new ArrayList<>();
    private final Map<Unused, List<String>> unused = new EnumMap<>(Unused.class);

    /** {@code stages} start with the earliest. */
    public StagedForecast(Forecast forecast, List<Span> stages, Set<Integer> hydroIds) {
        this.forecast = forecast;
        this.stages = stages;
        stageSet = Set.copyOf(stages);
        start = stages.get(0).start();
        Map<Integer, Map<Span, Forecast.Entry>> sound = new TreeMap<>();
        for (Forecast.Entry entry : forecast.entries()) {
            Map<Span, Forecast.Entry> own = sound.computeIfAbsent(entry.hydroId(), id -> new LinkedHashMap<>());
            faultOf(entry, hydroIds, own)
                    .ifPresentOrElse(
                            fault -> flaws.add(new Flaw(entry.place().apply(firstMember(entry)), fault)),
                            () -> own.put(Span.of(entry), entry));
        }
        sound.forEach(this::stage);
    }

    public List<Flaw> flaws() {
        return flaws;
    }

    /** The places of the sound values that count for no stage. */
    public Map<Unused, List<String>> unused() {
        return unused;
    }

    public boolean isEmpty() {
        return byHydro.isEmpty();
    }

    int members() {
        return forecast.members().size();
    }

    @Nullable
    Cell at(int hydroId, int stage) {
        @Nullable Cell[] cells = byHydro.get(hydroId);
        return cells == null ? null : cells[stage];
    }

    private Optional<Fault> faultOf(Forecast.Entry entry, Set<Integer> hydroIds, Map<Span, Forecast.Entry> earlier) {
        Supplier<String> what = () -> "hydro " + entry.hydroId() + " from " + entry.start();
        double[] values = entry.valuesM3s();
        if (values.length != members()) {
            return Optional.of(Fault.Code.UNEVEN_MEMBERS.because(
                    what.get() + " has " + Text.count(values.length, "value") + " for "
                            + Text.count(members(), "member"),
                    "Give one for each member."));
        }
        if (earlier.containsKey(Span.of(entry))) {
            return Optional.of(Fault.Code.BAD_DATES.because(what.get() + " is given twice", "Remove one of the two."));
        }
        double largest = Double.NaN;
        for (double value : values) {
            largest = Double.isNaN(largest) || Math.abs(value) > Math.abs(largest) ? value : largest;
        }
        Measurement extreme = Span.of(entry).measured(entry.hydroId(), largest);
        return Judge.ofKey(extreme, hydroIds)
                .or(() -> Judge.ofSize(
                        extreme.valueM3s(), () -> what.get() + " has " + Text.number(extreme.valueM3s()) + " m3/s"));
    }

    private void stage(int hydroId, Map<Span, Forecast.Entry> entries) {
        // Members with the same dates, as they nearly always have, share the work on those dates.
        Map<BitSet, BitSet> membersByEntries = new LinkedHashMap<>();
        List<Forecast.Entry> all = List.copyOf(entries.values());
        for (int member = 0; member < members(); member++) {
            BitSet given = new BitSet();
            for (int index = 0; index < all.size(); index++) {
                given.set(index, !Double.isNaN(all.get(index).valuesM3s()[member]));
            }
            membersByEntries.computeIfAbsent(given, key -> new BitSet()).set(member);
        }
        @Nullable Cell[] cells = new Cell[stages.size()];
        membersByEntries.forEach(
                (given, members) -> average(given.stream().mapToObj(all::get).toList(), entries, members, cells));
        for (int stage = 0; stage < cells.length; stage++) {
            Cell cell = cells[stage];
            int lacking = cell == null ? -1 : indexWhere(cell.valuesM3s, Double::isNaN);
            if (cell != null && lacking >= 0) {
                flaws.add(new Flaw(cell.source, uneven(hydroId, stage, cell, lacking)));
                cells[stage] = null;
            } else if (cell != null) {
                byHydro.put(hydroId, cells);
            }
        }
    }

    /** Fills in these members, which have exactly the {@code given} entries. */
    private void average(
            List<Forecast.Entry> given, Map<Span, Forecast.Entry> entries, BitSet members, @Nullable Cell[] cells) {
        Gauge gauge = new Gauge();
        given.forEach(entry -> gauge.put(Span.of(entry), 0, 0));
        Set<Span> spans = given.stream().map(Span::of).collect(Collectors.toSet());
        boolean byStage = stageSet.containsAll(spans);
        int first = members.nextSetBit(0);
        Set<Span> counting = new HashSet<>();
        List<Span> had = new ArrayList<>();
        for (int stage = 0; stage < cells.length; stage++) {
            // Most forecasts give one value for a stage, and need not be walked day by day.
            List<Span> days = byStage
                    ? Stream.of(stages.get(stage)).filter(spans::contains).toList()
                    : gauge.sourceByDay(stages.get(stage));
            if (!days.isEmpty()) {
                had.add(stages.get(stage));
                counting.addAll(days);
                Forecast.Entry[] byDay = days.stream().map(entries::get).toArray(Forecast.Entry[]::new);
                Cell cell = Objects.requireNonNullElseGet(
                        cells[stage], () -> newCell(byDay[0].place().apply(first)));
                cells[stage] = cell;
                double[] values = new double[byDay.length];
                for (int member = first; member >= 0; member = members.nextSetBit(member + 1)) {
                    for (int day = 0; day < values.length; day++) {
                        values[day] = byDay[day].valuesM3s()[member];
                    }
                    cell.valuesM3s[member] = Gauge.meanOfDays(values) + 0.0;
                }
            }
        }
        findRivals(given, first);
        for (Forecast.Entry entry : given) {
            Span span = Span.of(entry);
            Optional<Span> split = partlyCovered(span, had);
            if (split.isPresent()) {
                flaws.add(new Flaw(entry.place().apply(first), partial(entry, split.get(), given)));
            } else if (!counting.contains(span)) {
                members.stream()
                        .mapToObj(entry.place())
                        .forEach(unused.computeIfAbsent(whyUnused(span, had), why -> new ArrayList<>())::add);
            }
        }
    }

    /** A finer value may run a little into a stage that the forecast lacks, if it counts for another or began before all. */
    private Optional<Span> partlyCovered(Span span, List<Span> had) {
        boolean counts = span.start().isBefore(start) || had.stream().anyMatch(span::overlaps);
        return stages.stream()
                .filter(stage -> span.overlaps(stage) && !span.contains(stage))
                .filter(stage -> span.days() >= stage.days()
                        || !(had.contains(stage) || (counts && span.daysSharedWith(stage) <= MOST_OVERRUN)))
                .findFirst();
    }

    /** Of two values that overlap, the coarser counts. That must not decide between two that are alike. */
    private void findRivals(List<Forecast.Entry> given, int member) {
        List<Forecast.Entry> byStart = given.stream()
                .sorted(Comparator.comparing(Forecast.Entry::start))
                .toList();
        for (int index = 0; index < byStart.size(); index++) {
            Span earlier = Span.of(byStart.get(index));
            for (Forecast.Entry entry : byStart.subList(index + 1, byStart.size())) {
                Span later = Span.of(entry);
                if (!later.overlaps(earlier)) {
                    break;
                }
                if (!earlier.contains(later)
                        && !later.contains(earlier)
                        && (earlier.days() == later.days() || earlier.daysSharedWith(later) > MOST_OVERRUN)) {
                    flaws.add(new Flaw(
                            entry.place().apply(member),
                            Fault.Code.BAD_DATES.because(
                                    "the value of hydro " + entry.hydroId() + " from " + later.start()
                                            + " overlaps that from " + earlier.start(),
                                    "Give each day one value. end_date is the day after the last.")));
                }
            }
        }
    }

    private Unused whyUnused(Span span, List<Span> had) {
        if (had.stream().anyMatch(span::overlaps)) {
            return Unused.FORECAST_COVERED;
        }
        return span.start().isBefore(start) ? Unused.FORECAST_EARLY : Unused.FORECAST_LATE;
    }

    private Cell newCell(String source) {
        double[] values = new double[members()];
        Arrays.fill(values, Double.NaN);
        return new Cell(values, source);
    }

    private Fault uneven(int hydroId, int stage, Cell cell, int lacking) {
        List<String> names = forecast.members();
        return Fault.Code.UNEVEN_MEMBERS.because(
                "member '" + Text.masked(names.get(indexWhere(cell.valuesM3s, Double::isFinite))) + "' has hydro "
                        + hydroId
                        + " in the stage from " + stages.get(stage).start() + ", and member '"
                        + Text.masked(names.get(lacking)) + "' does not",
                "Give every member the same hydros and stages: add that value, or remove it from the others.");
    }

    private static Fault partial(Forecast.Entry entry, Span stage, List<Forecast.Entry> given) {
        long covered = stage.start()
                .datesUntil(stage.end())
                .filter(day -> given.stream().anyMatch(each -> Span.of(each).overlaps(new Span(day, day.plusDays(1)))))
                .count();
        String hint = "";
        if (Span.of(entry).days() > 1 && entry.end().plusDays(1).equals(stage.end())) {
            hint = "end_date is the day after the last, so you may mean " + stage.end() + ". ";
        } else if (covered == 1 && entry.start().equals(stage.start())) {
            hint = "If the date stands for more than a day, give end_date or another --period. ";
        }
        return Fault.Code.PARTIAL_STAGE.because(
                "the value of hydro " + entry.hydroId() + " from " + entry.start() + " through "
                        + entry.end().minusDays(1) + " covers only part of the stage from " + stage.start()
                        + " through "
                        + stage.end().minusDays(1) + ", of whose " + stage.days() + " days the forecast has " + covered,
                hint + "Give values for whole stages, or finer ones that cover " + PeriodAverager.RAW_COVERAGE_PERCENT
                        + "% of the stage's days and reach its last; or remove the hydro's values in that stage.");
    }

    private static int firstMember(Forecast.Entry entry) {
        return Math.max(0, indexWhere(entry.valuesM3s(), value -> !Double.isNaN(value)));
    }

    private static int indexWhere(double[] values, DoublePredicate test) {
        for (int index = 0; index < values.length; index++) {
            if (test.test(values[index])) {
                return index;
            }
        }
        return -1;
    }
}
