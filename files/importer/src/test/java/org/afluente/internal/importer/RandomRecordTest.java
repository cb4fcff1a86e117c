package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One record in random layouts and units, among random other columns, rows and tables. */
class RandomRecordTest {
    private static final int TRIALS = Integer.getInteger("afluente.fuzzTrials", 800) / 4;
    private static final LocalDate FIRST = LocalDate.of(2001, 1, 1);
    private static final int MONTHS = 72;
    private static final List<String> NAMES =
            List.of("Alto", "Bonneville", "John Day", "Long Lake", "Peak", "Snow Lake", "Val Noana");

    /** In m3/s, or in m3 where it is a month's volume. */
    private record Unit(String text, double size, boolean volume) {
        double of(double flow, LocalDate month) {
            return flow / size * (volume ? 86_400.0 * month.lengthOfMonth() : 1);
        }
    }

    private static final List<Unit> UNITS = List.of(
            new Unit("m3/s", 1, false),
            new Unit("cfs", 0.028316846592, false),
            new Unit("l/s", 0.001, false),
            new Unit("ML/d", 1000 / 86_400.0, false),
            new Unit("AF", 1233.48183754752, true),
            new Unit("hm3", 1e6, true));

    private record Column(String title, IntFunction<String> cell) {}

    @TempDir
    Path scratch;

    private SplittableRandom random;

    @Test
    void eachGivesTheRightFlowsOrIsRefusedAndMostAreRead() throws IOException {
        int read = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            random = new SplittableRandom(seed);
            List<double[]> rivers =
                    Stream.generate(this::river).limit(pick(1, 1, 2, 4)).toList();
            String text = write(rivers);
            Path file = Files.writeString(scratch.resolve("record.csv"), text);
            TestRecord record;
            try {
                record = TestRecord.read("", file);
            } catch (InputException refusal) {
                continue;
            }
            read++;
            String shown = "seed " + seed + "\n" + text.substring(0, 500) + "\n" + record.notes();
            assertThat(record.plants()).as(shown).hasSameSizeAs(rivers);
            for (int plant = 0; plant < rivers.size(); plant++) {
                assertThat(record.plants().get(plant).summary().first())
                        .as(shown)
                        .isEqualTo("2001-01");
                assertThat(record.plants().get(plant).flowsM3s())
                        .as(shown)
                        .containsExactly(rivers.get(plant), within(0.01));
            }
        }
        System.out.println("Read " + read + " of " + TRIALS + " random records.");
        assertThat(read).isGreaterThanOrEqualTo(TRIALS * 4 / 5);
    }

    private double[] river() {
        double size = pick(8.0, 90.0, 1500.0);
        return IntStream.range(0, MONTHS)
                .mapToDouble(month -> size * Math.exp(0.6 * season(month) + 0.3 * random.nextGaussian()))
                .toArray();
    }

    private String write(List<double[]> rivers) {
        Unit unit = UNITS.get(random.nextInt(UNITS.size()));
        List<String> names = new ArrayList<>(NAMES);
        while (names.size() > rivers.size()) {
            names.remove(random.nextInt(names.size()));
        }
        String place = unit.size == 1
                ? pick("title", "comment", "nowhere")
                : pick("title", "suffix", "comment", "row", "column");
        String suffix = place.equals("title") ? " (" + unit.text + ")" : place.equals("suffix") ? "_" + unit.text : "";
        String flowTitle = pick("flow", "Discharge", "Q", "Abfluss", "Inflow", "value") + suffix;
        String layout = pick("wide", "wide", "long", "kinds", place.matches("comment|nowhere") ? "years" : "long");
        IntFunction<IntFunction<String>> flows =
                plant -> month -> number(unit.of(rivers.get(plant)[month], FIRST.plusMonths(month)));
        List<List<String>> rows = new ArrayList<>();
        List<Column> dates = dates();
        List<String> titles = List.of();
        if (layout.equals("years")) {
            titles = List.of("Station,Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec".split(","));
            for (int at = 0; at < rivers.size() * MONTHS; at += 12) {
                Stream<String> key = Stream.of(names.get(at / MONTHS), "" + (2001 + at % MONTHS / 12));
                rows.add(Stream.concat(
                                key,
                                IntStream.range(at % MONTHS, at % MONTHS + 12).mapToObj(flows.apply(at / MONTHS)))
                        .toList());
            }
        }
        long sides = random.nextLong();
        String kind = pick("variable", "Parameter", "art");
        List<String> labels = pick(List.of("discharge", "level"), List.of("Q", "W"), List.of("1", "2"));
        for (int plant = 0; plant < (layout.equals("years") ? 0 : layout.equals("wide") ? 1 : rivers.size()); plant++) {
            String name = names.get(plant);
            double[] river = rivers.get(plant);
            for (String label : layout.equals("kinds") ? labels : labels.subList(0, 1)) {
                boolean level = !label.equals(labels.get(0));
                List<Column> columns = new ArrayList<>(dates);
                if (layout.equals("wide") && (rivers.size() > 1 || random.nextInt(3) == 0)) {
                    IntStream.range(0, rivers.size())
                            .forEach(at -> columns.add(new Column(names.get(at) + suffix, flows.apply(at))));
                } else {
                    columns.add(new Column(
                            flowTitle,
                            level ? month -> number(0.1 * Math.pow(river[month], 0.4)) : flows.apply(plant)));
                }
                if (!layout.equals("wide")) {
                    columns.add(0, new Column("station", month -> name));
                }
                if (layout.equals("kinds")) {
                    columns.add(1, new Column(kind, month -> label));
                }
                if (place.equals("column")) {
                    columns.add(
                            new Column(sides % 2 == 0 ? "unit_of_measure" : "Mass", month -> level ? "m" : unit.text));
                }
                columns.addAll(sideColumns(new SplittableRandom(sides), river, unit));
                titles = columns.stream().map(Column::title).toList();
                IntStream.range(0, MONTHS)
                        .forEach(month -> rows.add(columns.stream()
                                .map(column -> column.cell.apply(month))
                                .toList()));
            }
        }
        if (dates.size() == 1 && random.nextInt(4) == 0) {
            Collections.shuffle(rows, new Random(sides));
        }
        if (place.equals("row")) {
            rows.add(
                    0,
                    titles.stream()
                            .map(title -> title.equals(flowTitle) || names.contains(title) ? unit.text : "")
                            .toList());
        }
        rows.add(0, titles);
        String text = (place.equals("comment") ? pick("# Unit: ", "Units = ", "Discharge in ") + unit.text + "\n" : "")
                + pick(
                        "",
                        "",
                        "Monthly export\n\n",
                        "Gauge datum:\nsince,height\n1961-01-01,311.2\n1985-03-15,310.7\n1999-06-01,310.2\n\n")
                + rows.stream().map(row -> String.join(",", row) + "\n").collect(Collectors.joining())
                + pick(
                        "",
                        "",
                        "\nProvisional data\n",
                        "\nFloods\ndate,peak,rank\n2002-03-04,910.5,1\n2004-02-11,850.5,2\n2005-01-09,700.5,3\n",
                        "\n# Percentiles\nmonth,10,50,90\n1,4.5,6.5,9.5\n2,3.5,5.5,8.5\n3,2.5,4.5,7.5\n");
        return pick(text, text.replace(',', '\t'), text.replace(',', ';').replaceAll("(?<=\\d)\\.(?=\\d)", ","));
    }

    private List<Column> dates() {
        Function<String, IntFunction<String>> form = pattern ->
                month -> DateTimeFormatter.ofPattern(pattern, Locale.US).format(FIRST.plusMonths(month));
        return random.nextInt(4) == 0
                ? List.of(new Column("year", form.apply("uuuu")), new Column("month", form.apply(pick("M", "MMM"))))
                : List.of(new Column(
                        pick("date", "Datum", "pvm"),
                        form.apply(pick("uuuu-MM-dd", "dd/MM/uuuu", "uuuuMMdd'1200'", "uuuuMMdd'/1200'", "MMM uuuu"))));
    }

    /** Half of the records have none. Of the titles, some are in a language that no list has. */
    private List<Column> sideColumns(SplittableRandom choice, double[] river, Unit unit) {
        Map<String, IntToDoubleFunction> kinds = new LinkedHashMap<>();
        kinds.put("Level (m),stage,Vedenkorkeus,H", month -> 0.1 * Math.pow(river[month], 0.4));
        kinds.put("Elevation,POOL_FEET,Korkeus", month -> 920 + 9 * season(month - 2) + random.nextDouble());
        kinds.put("Storage (hm3),Tilavuus", month -> 2400 + 100 * season(month - 2) + 20 * random.nextDouble());
        kinds.put("evaporation,peti,Haihdunta", month -> 60 - 40 * season(month) + 5 * random.nextDouble());
        kinds.put("quality,Flag,Laatu", month -> random.nextInt(3));
        kinds.put("runoff (mm),discharge_spec", month -> river[month] / 4.7);
        kinds.put("Virtaus", month -> 35.3147 * unit.of(river[month], FIRST.plusMonths(month)));
        List<Column> columns = new ArrayList<>();
        boolean any = choice.nextBoolean();
        kinds.forEach((titles, value) -> {
            String[] options = titles.split(",");
            if (any && choice.nextInt(3) == 0) {
                columns.add(new Column(
                        options[choice.nextInt(options.length)],
                        month -> number(value.applyAsDouble(month)).replace(".0000", "")));
            }
        });
        return columns;
    }

    private static double season(int month) {
        return Math.cos(Math.PI * month / 6);
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, "%.4f", value);
    }

    @SafeVarargs
    private <T> T pick(T... options) {
        return options[random.nextInt(options.length)];
    }
}
