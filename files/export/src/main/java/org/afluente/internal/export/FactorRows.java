package org.afluente.internal.export;

import java.util.List;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.run.RunDescription;
import org.afluente.internal.tables.output.TableWriter;

/** The rows of the tables that hold a thin factor. */
record FactorRows(RunDescription run) {
    void factor(TableWriter out) {
        List<Correlation.Profile> profiles = run.correlation().profiles();
        for (int profile = 0; profile < profiles.size(); profile++) {
            Correlation.Group group = profiles.get(profile).groups().get(0);
            for (int member = 0; member < group.members().size(); member++) {
                for (int dimension = 0; dimension < group.width(); dimension++) {
                    out.put(profile)
                            .put(group.members().get(member).id())
                            .put(dimension)
                            .putReal(group.rows()[member][dimension])
                            .endRow();
                }
            }
        }
    }

    void schedule(TableWriter out) {
        run.stages()
                .forEach(stage -> out.put(stage.id())
                        .put(run.correlation().profileIndex(stage.id()))
                        .endRow());
    }
}
