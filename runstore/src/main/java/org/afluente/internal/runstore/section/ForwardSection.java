package org.afluente.internal.runstore.section;

import java.util.Arrays;
import org.afluente.avro.ClassLayout;
import org.afluente.avro.ForwardKey;
import org.afluente.avro.PhaseSettings;
import org.afluente.avro.RunValue;
import org.afluente.avro.StageInfo;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.run.RunDescription;

/** The stages of each forward pass. The passes are numbered through training and then simulation. */
public final class ForwardSection extends Section<ForwardKey> {
    private final PhaseSettings training = manifest.getTraining();
    private final PhaseSettings simulation = manifest.getSimulation();
    private final long trainingPasses = (long) training.getIterations() * training.getScenarios();

    ForwardSection(String run, RunValue manifest) {
        super(SectionKind.FORWARD, run, manifest);
    }

    @Override
    public long count() {
        return (trainingPasses + (long) simulation.getIterations() * simulation.getScenarios()) * stages;
    }

    @Override
    long number(ForwardKey key) {
        boolean trains = key.getPhase().equals("training");
        PhaseSettings size = trains ? training : simulation;
        long iteration = key.getIteration() - (trains ? 1L : 0);
        boolean exists = (trains || key.getPhase().equals("simulation"))
                && isWithin(iteration, size.getIterations())
                && isWithin(key.getScenario(), size.getScenarios());
        long pass = (trains ? 0 : trainingPasses) + iteration * size.getScenarios() + key.getScenario();
        return exists ? atStage(pass, key.getStagePosition()) : FOREIGN;
    }

    /** How many passes an iteration has: 0 if the run lacks it. Simulation is iteration 0. */
    public int scenarios(int iteration) {
        if (iteration == 0) {
            return simulation.getIterations() * simulation.getScenarios();
        }
        return isWithin(iteration - 1L, training.getIterations()) ? training.getScenarios() : 0;
    }

    public int firstIteration() {
        return training.getIterations() > 0 ? 1 : 0;
    }

    /** Simulation follows training, and -1 follows simulation. */
    public int iterationAfter(int iteration) {
        if (iteration == 0) {
            return -1;
        }
        return iteration < training.getIterations() ? iteration + 1 : 0;
    }

    /** The number of the pass that is an iteration's scenario 0. */
    public long firstPass(int iteration) {
        return iteration == 0 ? trainingPasses : (iteration - 1L) * training.getScenarios();
    }

    /** The numbers of some passes' vectors at some stages, by pass and then stage. */
    public long[] numbers(long[] passes, int[] positions) {
        long[] numbers = new long[Math.multiplyExact(passes.length, positions.length)];
        Arrays.setAll(numbers, index -> atStage(passes[index / positions.length], positions[index % positions.length]));
        return numbers;
    }

    /** As {@link #largestBytes}, from the manifest alone. */
    public long recordBytes() {
        return OVERHEAD_BYTES + vectorBytes(manifest, manifest.getValues());
    }

    static long vectorBytes(RunValue manifest, boolean withPhysicalValues) {
        long blocks = manifest.getStages().stream()
                .mapToInt(StageInfo::getBlocks)
                .max()
                .orElse(1);
        long doubles = 0;
        for (ClassLayout layout : manifest.getClasses()) {
            long perEntity = layout.getEntityClass().equals(EntityClass.INFLOW.label()) ? 1 : blocks;
            doubles += layout.getSlotIds().size()
                    + (withPhysicalValues ? perEntity * layout.getEntityIds().size() : 0);
        }
        return Double.BYTES * doubles;
    }

    @Override
    public ForwardKey firstKeyOf(long pass) {
        int passes = training.getScenarios();
        return pass < trainingPasses
                ? new ForwardKey(run, "training", (int) (pass / passes) + 1, (int) (pass % passes), 0)
                : new ForwardKey(run, "simulation", 0, (int) (pass - trainingPasses), 0);
    }

    @Override
    long payloadBytes(RunDescription run) {
        return vectorBytes(manifest, manifest.getValues());
    }
}
