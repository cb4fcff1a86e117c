package org.afluente.internal.model.validation;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.ForwardVector;
import org.afluente.internal.model.run.InvertedVector;
import org.afluente.internal.model.run.RunContent;
import org.afluente.internal.model.run.RunDescription;

/** Builds a run's validation report as its vectors go by, in the order of {@link RunContent}. */
public final class ValidationTally {
    private final RunDescription description;
    private final List<SourceTally> sources;
    private final EntityModel[] stochasticLoads;
    private long clampedLoads;

    public ValidationTally(RunDescription description) {
        this.description = description;
        sources = description.observed().stream()
                .map(source -> new SourceTally(source, description))
                .toList();
        stochasticLoads = description.slots(EntityClass.LOAD).toArray(EntityModel[]::new);
    }

    public static ValidationReport of(RunContent run) {
        ValidationTally tally = new ValidationTally(run.description());
        run.inverted(tally::addInverted);
        if (tally.needsForward()) {
            run.forward(tally::addForward);
        }
        return tally.report();
    }

    /** Whether forward vectors can change the report. */
    public boolean needsForward() {
        return stochasticLoads.length > 0;
    }

    public void addInverted(InvertedVector vector) {
        for (SourceTally tally : sources) {
            tally.addIfOwn(vector);
        }
    }

    public void addForward(ForwardVector vector) {
        if (vector.phase.takesAsGiven(description.settings(), EntityClass.LOAD)) {
            return;
        }
        for (EntityModel load : stochasticLoads) {
            if (load.dynamics().realise(vector.stage, vector.noise[load.slot()]) < 0) {
                clampedLoads++;
            }
        }
    }

    public ValidationReport report() {
        List<Finding> warnings = new ArrayList<>(description.findings());
        sources.forEach(tally -> warnings.addAll(tally.extremes()));
        sources.forEach(tally -> warnings.addAll(tally.floors()));
        if (clampedLoads > 0) {
            warnings.add(
                    new Finding("load-clamped", clampedLoads + " forward loads fell below zero and are clamped to it"));
        }
        return new ValidationReport(sources.stream().map(SourceTally::summary).toList(), clampedLoads, warnings);
    }
}
