package org.afluente.internal.report;

import java.util.List;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.figures.FiguresJson;
import org.afluente.internal.report.hindcast.HindcastFigures;

/** A report or a hindcast as one HTML file. */
public final class Page {
    private Page() {}

    public static String of(Figures figures) {
        return of(figures, "page.html", "frame.js", "figures.js", "plant.js", "system.js", "page.js");
    }

    public static String of(HindcastFigures figures) {
        return of(figures, "hindcast.html", "frame.js", "hindcast.js");
    }

    private static String of(Record figures, String... resources) {
        return Framed.of(Page.class, List.of(resources), FiguresJson.of(figures), "")
                .html();
    }
}
