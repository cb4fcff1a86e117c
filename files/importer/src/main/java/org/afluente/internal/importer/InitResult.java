package org.afluente.internal.importer;

import java.util.List;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.run.RunDescription;

/** The case that was written, with what the record showed and what was assumed, in sentences. */
public record InitResult(RunDescription study, List<Plant> plants, Notes notes) {
    /** What was understood of a plant. Its years and gaps count the periods from {@code first} to {@code last}. */
    public record Plant(int id, String name, String first, String last, double years, int gaps, double meanM3s) {}
}
