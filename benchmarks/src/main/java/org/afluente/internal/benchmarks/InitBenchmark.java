package org.afluente.internal.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** {@code init} on two million rows, beside the first release, which trusted a record's titles and read it once. */
final class InitBenchmark {
    private static final String FIRST_RELEASE = "3b69ad7";
    private static final int PLANTS = 100;
    private static final int DAYS = 20_000;

    private InitBenchmark() {}

    static void run() throws Exception {
        try (Scratch scratch = new Scratch()) {
            String old = scratch.launcherAt(FIRST_RELEASE);
            for (boolean european : List.of(false, true)) {
                Path record = write(scratch.next(), european);
                Trial trial = new Trial();
                trial.ratio(
                                "init, " + (european ? "names and semicolons" : "ids and commas")
                                        + " / the first release",
                                trial.add(() -> seconds(CommandBenchmarks.LAUNCHER, record, scratch)),
                                trial.add(() -> seconds(old, record, scratch)),
                                "s",
                                Target.atMost(1.3))
                        .print();
            }
        }
    }

    private static double seconds(String launcher, Path record, Scratch scratch) throws Exception {
        String study = scratch.next().toString();
        return Measure.seconds(
                () -> Measure.command(Map.of(), launcher, "init", study, "--history", record.toString()));
    }

    /** Plant after plant, or with day-first dates and decimal commas, day after day. */
    private static Path write(Path file, boolean european) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        DateTimeFormatter dayFirst = DateTimeFormatter.ofPattern("dd/MM/uuuu", Locale.ROOT);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(european ? "plant;date;value_m3s\n" : "hydro_id,date,value_m3s\n");
            for (int row = 0; row < PLANTS * DAYS; row++) {
                LocalDate day = LocalDate.ofEpochDay(european ? row / PLANTS : row % DAYS);
                double flow =
                        (double) Math.round(5000 * Math.exp(Math.sin(day.getDayOfYear() / 58.0) + random.nextDouble()))
                                / 100;
                out.write(
                        european
                                ? ("Plant " + row % PLANTS + ";" + dayFirst.format(day) + ";" + flow + "\n")
                                        .replace('.', ',')
                                : (row / DAYS + 1) + "," + day + "," + flow + "\n");
            }
        }
        return file;
    }
}
