package org.afluente.internal.cli.runs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.afluente.consumer.Afluente;
import org.afluente.consumer.Equation;
import org.afluente.consumer.Forward;
import org.afluente.consumer.Phase;
import org.afluente.consumer.Run;
import org.afluente.internal.casefile.CaseReader;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrazilTest {
    private static final int FIRST_YEAR = 1931;
    private static final int WINDOWS = 82;

    @Test
    void publishedNoiseAndModelRebuildTheRecordAtEveryStage(@TempDir Path dataDir) {
        Path study = SharedData.path("data/brazil-155");
        Shell shell = new Shell(dataDir);
        Map<Integer, double[]> record = new HashMap<>();
        CaseReader.read(study, Map.of())
                .inflows()
                .history()
                .forEach(series -> record.put(series.hydroId(), series.valuesM3s()));

        shell.onCluster(
                        "run",
                        study,
                        "--set=training.enabled=false",
                        "--set=simulation.num_scenarios=" + WINDOWS,
                        "--set=simulation.scenario_source.inflow.scheme=historical")
                .succeeded();

        ClusterSettings where = shell.connection();
        try (Afluente afluente = Afluente.connect(Map.of(
                        "bootstrap.servers",
                        where.bootstrapServers(),
                        "schema.registry.url",
                        where.registryUrls(),
                        Afluente.PREFIX,
                        where.prefix()));
                Run run = afluente.openNewest()) {
            run.requirePastInflows(CaseReader.pastInflows(study));
            List<Equation> plants = run.model();
            assertThat(plants).hasSize(155);
            for (int window = 0; window < WINDOWS; window++) {
                List<Forward> pass = new ArrayList<>();
                for (int stage = 0; stage < 120; stage++) {
                    pass.add(run.forward(Phase.SIMULATION, 0, window, stage));
                }
                assertThat(pass.get(0).inflowScenarioId()).hasValue(FIRST_YEAR + window);
                for (Equation plant : plants) {
                    double[] observed =
                            Arrays.copyOfRange(record.get(plant.entityId()), 12 * window, 12 * window + 120);
                    assertThat(worstError(plant, pass, observed))
                            .as("%s from %d", plant.name(), FIRST_YEAR + window)
                            .isLessThan(1e-9);
                }
            }
        }
    }

    /** Relative, or in m³/s where less than 1 m³/s was observed. The recursion is written out, as a solver would. */
    private static double worstError(Equation plant, List<Forward> pass, double[] observed) {
        double[] lags = plant.initialLags();
        double worst = 0;
        for (int stage = 0; stage < observed.length; stage++) {
            double inflow = plant.base(stage)
                    + plant.sigma(stage) * pass.get(stage).noise()[plant.slot().orElseThrow()];
            double[] coefficients = plant.coefficients(stage);
            for (int lag = lags.length - 1; lag >= 0; lag--) {
                inflow += coefficients[lag] * lags[lag];
                lags[lag] = lag > 0 ? lags[lag - 1] : inflow;
            }
            worst = Math.max(worst, Math.abs(inflow - observed[stage]) / Math.max(1, Math.abs(observed[stage])));
        }
        return worst;
    }
}
