package org.afluente.internal.casefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.fit.SharedData;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.ArTerms;
import org.afluente.internal.model.input.Correlation;
import org.afluente.internal.model.run.EntityModel;
import org.afluente.internal.model.run.RunDescription;
import org.junit.jupiter.api.Test;

/** The expected figures are those of Novomodelo 0.23.2 on the same files. Cobre's rules give others. */
class NewaveDeckTest {
    private static final Set<Integer> SMALL_STREAMS = Set.of(12, 73, 90, 107, 138, 145, 153);

    @Test
    void isFittedAsNovomodeloFitsIt() {
        RunDescription run = new TestCase(SharedData.path("data/converted/newave-deck"))
                .study()
                .description();
        Map<Integer, EntityModel> hydros = run.entities(EntityClass.INFLOW).stream()
                .collect(Collectors.toMap(hydro -> hydro.entity().id(), hydro -> hydro));
        EntityModel reduced = hydros.get(20);

        assertThat(firstYear(reduced).map(terms -> terms.coefficients().length))
                .containsExactly(5, 1, 1, 1, 1, 2, 2, 4, 6, 2, 6, 3);
        assertThat(firstYear(reduced).toList().get(3).coefficients()[0]).isCloseTo(0.2994812061906161, within(1e-12));
        assertThat(hydros.values().stream()
                        .filter(hydro -> !SMALL_STREAMS.contains(hydro.entity().id()))
                        .flatMap(NewaveDeckTest::firstYear)
                        .mapToInt(terms -> terms.coefficients().length)
                        .sum())
                .isEqualTo(3313);
        Correlation.Group pooled = run.correlation().profiles().get(0).groups().get(0);
        int[] at = IntStream.of(0, 5)
                .map(id -> pooled.members().indexOf(new Correlation.Member(EntityClass.INFLOW, id)))
                .toArray();
        assertThat(pooled.rows()[at[0]][at[1]]).isCloseTo(0.6474829292878769, within(1e-12));
        assertThat(run.settings().truncateInflows()).isFalse();
    }

    private static Stream<ArTerms> firstYear(EntityModel hydro) {
        return hydro.autoregression().stream().filter(terms -> terms.stageId() >= 0 && terms.stageId() < 12);
    }
}
