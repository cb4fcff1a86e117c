package org.afluente.internal.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.report.figures.Figures;

/** The report as it appears on the screen. */
final class VerdictLines {
    private static final int PLANTS_SHOWN = 5;
    private static final String ROW = "  %-50s%10s%10s%10s  %s";

    private VerdictLines() {}

    static List<String> of(Figures figures) {
        Figures.Verdict verdict = figures.verdict();
        List<String> lines = new ArrayList<>(List.of(verdict.headline()));
        for (Figures.Suspect plant :
                verdict.plants().stream().limit(PLANTS_SHOWN).toList()) {
            String name = new Entity(EntityClass.INFLOW, plant.id(), plant.name(), 0).describe();
            lines.add("  " + name + ": " + plant.concerns().get(0).message());
        }
        if (verdict.plants().size() > PLANTS_SHOWN) {
            lines.add("  and " + (verdict.plants().size() - PLANTS_SHOWN) + " more");
        }
        lines.addAll(verdict.notes());
        addRemedies(verdict.remedies(), lines);
        if (figures.against() != null) {
            addComparison(figures, figures.against(), lines);
        } else if (!verdict.remedies().isEmpty()) {
            lines.add("To compare the models first, add"
                    + verdict.remedies().stream()
                            .map(remedy -> " --against " + remedy.setting())
                            .collect(Collectors.joining()));
        }
        return lines;
    }

    private static void addRemedies(List<Figures.Remedy> remedies, List<String> lines) {
        if (!remedies.isEmpty()) {
            lines.add("Another model may do better. Try:");
        }
        for (Figures.Remedy remedy : remedies) {
            lines.add("  --set " + remedy.setting());
            lines.add("      " + remedy.message());
        }
    }

    private static void addComparison(Figures figures, Figures.Against other, List<String> lines) {
        lines.add("");
        lines.add("This model:  " + figures.study().label());
        lines.add("Against:     " + other.label());
        lines.add(String.format(Locale.ROOT, ROW, "", "This", "Against", "Ideal", "Better"));
        for (int row = 0; row < figures.scores().size(); row++) {
            Figures.Score own = figures.scores().get(row);
            Figures.Score rival = other.scores().get(row);
            if (Double.isFinite(own.value()) || Double.isFinite(rival.value())) {
                String better =
                        switch (other.better().get(row)) {
                            case THIS -> "This";
                            case AGAINST -> "Against";
                            case NEITHER -> "";
                        };
                lines.add(
                        String.format(Locale.ROOT, ROW, own.label(), own.text(), rival.text(), own.idealText(), better)
                                .stripTrailing());
            }
        }
    }
}
