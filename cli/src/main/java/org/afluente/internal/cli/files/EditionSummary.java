package org.afluente.internal.cli.files;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.edition.Edition;
import org.afluente.internal.edition.FileEdition;
import org.afluente.internal.edition.HorizonRule;
import org.afluente.internal.edition.PastStage;
import org.afluente.internal.edition.Unused;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Measurement;
import org.afluente.internal.model.input.Scheme;
import org.afluente.internal.model.input.Settings;
import org.afluente.internal.model.run.Phase;
import org.jspecify.annotations.Nullable;

/** Says which stages closed, which hydros were estimated, what is forecast, and which rows were not used. */
record EditionSummary(FileEdition made, HorizonRule rule, double spread, boolean refit, List<Finding> doubts) {
    private static final int ESTIMATES_SHOWN = 8;

    private record Estimate(
            int hydroId,
            String startDate,
            double valueM3s,
            @JsonIgnore Entity hydro) {}

    private record UnusedRows(String reason, int rows, String first) {}

    private record Json(
            String startDate,
            String horizon,
            boolean refit,
            List<String> closed,
            List<Integer> estimated,
            List<Estimate> estimates,
            List<Integer> correctedLags,
            List<Integer> awaited,
            List<UnusedRows> unused,
            List<Finding> warnings,
            @Nullable ForecastRow forecast) {}

    /** With --json the lines go to standard error, and the result gets the key {@code edition}. */
    void print(Terminal terminal) {
        Edition edition = made.edition();
        List<Finding> warnings =
                Stream.concat(doubts.stream(), edition.warnings().stream()).toList();
        terminal.printWarnings(warnings, ", listed by check --json");
        printLines(terminal.json() ? terminal.err() : terminal.out());
        terminal.addToJson(
                "edition",
                new Json(
                        edition.start().toString(),
                        rule.label(),
                        refit,
                        edition.past().stream()
                                .map(past -> past.stage().start().toString())
                                .toList(),
                        edition.estimated(),
                        estimates(),
                        correctedLags(),
                        made.awaited(),
                        made.unused().entrySet().stream()
                                .map(each -> new UnusedRows(
                                        each.getKey().label(),
                                        each.getValue().size(),
                                        each.getValue().get(0)))
                                .toList(),
                        warnings,
                        forecast().orElse(null)));
    }

    private void printLines(PrintWriter out) {
        Edition edition = made.edition();
        List<PastStage> past = edition.past();
        StudySummary.line(
                out,
                "Edition",
                "from " + edition.start() + ", with a " + rule.label() + " horizon"
                        + (refit ? " and a new fit, so no stage is as in another edition" : ""));
        StudySummary.line(
                out,
                "Closed",
                past.isEmpty()
                        ? "no stage"
                        : Text.count(past.size(), "stage") + ", from "
                                + past.get(0).stage().start() + " through "
                                + edition.start().minusDays(1));
        if (!edition.lags().isEmpty()) {
            StudySummary.line(
                    out,
                    "Corrected",
                    Text.count(edition.lags().size(), "initial lag") + " of " + Terminal.hydros(correctedLags()));
        }
        List<Estimate> estimates = estimates();
        List<String> lines = new ArrayList<>();
        estimates.stream()
                .limit(ESTIMATES_SHOWN)
                .forEach(each -> lines.add(Terminal.printable(each.hydro.describe()) + " from " + each.startDate + ": "
                        + Text.number(each.valueM3s) + " m3/s"));
        if (estimates.size() > ESTIMATES_SHOWN) {
            lines.add("and " + (estimates.size() - ESTIMATES_SHOWN) + " more, listed by check --json");
        }
        printAll(out, "Estimated", lines.isEmpty() && !past.isEmpty() ? List.of("no hydro") : lines);
        forecast()
                .ifPresent(forecast -> StudySummary.line(
                        out,
                        "Forecast",
                        forecast.words()
                                + (forecast.members() > 1
                                        ? ""
                                        : spread == 0 ? ", taken as certain" : ", with a spread of " + spread)));
        printAll(
                out,
                "Not used",
                made.unused().entrySet().stream()
                        .map(each -> Terminal.printable(each.getKey().describe(each.getValue())))
                        .toList());
        if (made.unused().containsKey(Unused.OPEN)) {
            StudySummary.line(
                    out,
                    "Waiting",
                    "for " + Terminal.hydros(made.awaited()) + "; --through "
                            + edition.run().stages().get(0).end().minusDays(1)
                            + " would close the stage with estimates");
        }
        if (!edition.run().observed().isEmpty()) {
            List<String> replays = new ArrayList<>();
            if (!past.isEmpty()) {
                replays.add("are inverted from this edition's lags, so their noise is not that of other editions");
            }
            Settings settings = edition.run().settings();
            for (Phase phase : Phase.values()) {
                Scheme scheme = phase.source(settings).inflow();
                if (forecast().isPresent() && phase.trajectories(settings) > 0 && scheme.replays()) {
                    replays.add("the " + phase.label() + " takes " + scheme.label()
                            + " inflows, which do not follow the forecast");
                }
            }
            printAll(out, "Replays", replays);
        }
    }

    private Optional<ForecastRow> forecast() {
        return Optional.of(made.edition().forecast())
                .filter(followed -> !followed.isEmpty())
                .map(followed -> new ForecastRow(
                        followed.members(),
                        followed.hydroIds(),
                        followed.through().toString()));
    }

    private static void printAll(PrintWriter out, String label, List<String> lines) {
        IntStream.range(0, lines.size())
                .forEach(index -> StudySummary.line(out, index == 0 ? label : "", lines.get(index)));
    }

    private List<Integer> correctedLags() {
        return made.edition().lags().stream()
                .map(Measurement::hydroId)
                .distinct()
                .sorted()
                .toList();
    }

    private List<Estimate> estimates() {
        List<Entity> hydros = made.edition().hydros();
        return made.edition().past().stream()
                .flatMap(past -> past.estimated().stream()
                        .mapToObj(slot -> new Estimate(
                                hydros.get(slot).id(),
                                past.stage().start().toString(),
                                past.valuesM3s()[slot],
                                hydros.get(slot))))
                .toList();
    }
}
