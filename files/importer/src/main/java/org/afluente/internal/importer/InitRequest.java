package org.afluente.internal.importer;

import java.nio.file.Path;
import java.util.List;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.law.NoiseLaw;
import org.jspecify.annotations.Nullable;

/** What case to make in {@code directory} from the record in the files {@code histories}. */
public record InitRequest(
        Path directory,
        List<Path> histories,
        RecordHints hints,
        StudySize size,
        Selection selection,
        NewaveHints newave,
        StudyForm form) {
    /** The first file, which is the only one of a NEWAVE deck. */
    Path history() {
        return histories.get(0);
    }

    public record StudySize(int stages, int openings, int forwardPasses, int iterations) {}

    /** @param cascade a confhd.dat, for plants with incremental inflows; null for stations with natural flows */
    public record StudyForm(StudyCycle cycle, @Nullable Path cascade, NoiseLaw noise) {}

    /** What to keep of the record: plants by id or name, or all where empty, and years, both inclusive. */
    public record Selection(List<String> plants, int firstYear, int lastYear) {}

    /**
     * How to read a vazoes.dat.
     *
     * @param names a postos.dat; null for the one beside it
     * @param stations in each month; 0 to tell from the files
     * @param followFict whether a cascade's river that ends at a plant goes on from its fictitious copy
     */
    public record NewaveHints(@Nullable Path names, int stations, boolean followFict) {}
}
