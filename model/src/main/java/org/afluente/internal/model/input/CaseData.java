package org.afluente.internal.model.input;

import java.util.List;
import java.util.Map;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.jspecify.annotations.Nullable;

/**
 * A case as read: each row is valid on its own, unique, and refers to known entities and stages. What spans rows or
 * files is the model's to check.
 *
 * @param stages by ascending id
 * @param preStudyStages by ascending, negative id
 * @param correlation null where the case has no such file
 * @param fileNames of the files that were read, relative to the case
 * @param findings warnings from reading
 */
public record CaseData(
        String name,
        Settings settings,
        List<Stage> stages,
        List<Stage> preStudyStages,
        @Nullable Seasons seasons,
        ClassData hydros,
        ClassData loads,
        ClassData ncs,
        InflowData inflows,
        @Nullable Correlation correlation,
        @Nullable SuppliedTree suppliedTree,
        Map<CaseFile, String> fileNames,
        List<Finding> findings) {

    public ClassData of(EntityClass entityClass) {
        return switch (entityClass) {
            case INFLOW -> hydros;
            case LOAD -> loads;
            case NCS -> ncs;
        };
    }

    public String nameOf(CaseFile file) {
        return fileNames.getOrDefault(file, file.stem());
    }
}
