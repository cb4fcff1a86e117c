package org.afluente.internal.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.afluente.internal.model.Text;
import org.afluente.internal.report.hindcast.HindcastFigures;
import org.afluente.internal.report.hindcast.HindcastFigures.Scores;
import org.afluente.internal.report.hindcast.HindcastFigures.Verdict;
import org.jspecify.annotations.Nullable;

/** A hindcast as it appears on the screen. */
final class HindcastLines {
    private record Column(String title, ToDoubleFunction<Scores> score) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("Skill", Scores::skill),
            new Column("In 50% band", Scores::coverage50),
            new Column("In 90% band", Scores::coverage90),
            new Column("Bias", Scores::bias));

    private HindcastLines() {}

    static List<String> of(HindcastFigures figures) {
        HindcastFigures.Overview study = figures.study();
        HindcastFigures.Against other = figures.against();
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Judged %d to %d, with %s to the earlier years and %d scenarios from each %s.",
                study.from(),
                study.to(),
                Text.count(study.fits(), "fit"),
                study.scenarios(),
                study.periodName()));
        lines.add((other == null ? "Model: " : "This model:  ") + study.label());
        if (other != null) {
            lines.add("Against:     " + other.label());
        }
        addTable(study.periodName(), figures.leads(), other == null ? null : other.leads(), "Single hydros", lines);
        addVerdicts(figures.verdict(), other == null ? null : other.verdict(), lines);
        HindcastFigures.Total total = figures.total();
        if (total != null) {
            HindcastFigures.Total rival = other == null ? null : other.total();
            addTable(study.periodName(), total.leads(), rival == null ? null : rival.leads(), "Their sum", lines);
            addVerdicts(total.verdict(), rival == null ? null : rival.verdict(), lines);
        }
        lines.add("");
        lines.add("Skill is the error saved over climatology, by the CRPS. A positive bias means too wet.");
        return lines;
    }

    private static void addTable(
            String period, List<Scores> own, @Nullable List<Scores> other, String title, List<String> lines) {
        lines.add("");
        lines.add(row(title, COLUMNS.stream().map(Column::title).toList(), other != null));
        if (other != null) {
            lines.add(row(
                    "", COLUMNS.stream().map(column -> pair("This", "Against")).toList(), true));
        }
        for (int index = 0; index < own.size(); index++) {
            List<String> cells = new ArrayList<>();
            for (Column column : COLUMNS) {
                String cell = percent(column.score().applyAsDouble(own.get(index)));
                cells.add(
                        other == null ? cell : pair(cell, percent(column.score().applyAsDouble(other.get(index)))));
            }
            lines.add(row("  " + Text.count(own.get(index).lead(), period), cells, other != null));
        }
    }

    /** Both models are judged on the same inflows, so the notes are the same. */
    private static void addVerdicts(Verdict own, @Nullable Verdict other, List<String> lines) {
        lines.add((other == null ? "" : "This model:  ") + own.headline());
        if (other != null) {
            lines.add("Against:     " + other.headline());
        }
        lines.addAll(own.notes());
    }

    private static String row(String label, List<String> cells, boolean pairs) {
        StringBuilder row = new StringBuilder(String.format(Locale.ROOT, "%-13s", label));
        cells.forEach(cell -> row.append(String.format(Locale.ROOT, pairs ? " %16s" : " %12s", cell)));
        return row.toString();
    }

    private static String pair(String own, String other) {
        return String.format(Locale.ROOT, "%s %7s", own, other);
    }

    private static String percent(double share) {
        return Double.isFinite(share)
                ? String.format(Locale.ROOT, "%.1f%%", 100 * share).replace("-0.0%", "0.0%")
                : "-";
    }
}
