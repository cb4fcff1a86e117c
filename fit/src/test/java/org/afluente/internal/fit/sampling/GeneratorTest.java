package org.afluente.internal.fit.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.SipHash;
import org.afluente.internal.model.par.PastInflowsDigest;
import org.afluente.internal.model.run.Opening;
import org.afluente.internal.study.noise.Keyed;
import org.afluente.internal.study.noise.NormalQuantile;
import org.afluente.internal.study.noise.Pcg64;
import org.afluente.internal.study.noise.Seeds;
import org.afluente.internal.study.noise.Ziggurat;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
    /** From an independent implementation of the same generators. */
    private static JsonNode vectors() throws IOException {
        return new ObjectMapper().readTree(GeneratorTest.class.getResourceAsStream("/noise-vectors.json"));
    }

    @Test
    void treeHasTheSixValuesThatCobrePins() {
        assertThat(new TestCase(2, 1, 3).withStats().openings(0).stream().map(Opening::noise))
                .containsExactly(
                        new double[] {0.40098936496495646, 0.22792558815859804},
                        new double[] {-1.3954121776085244, -0.26939366921736746},
                        new double[] {0.8337031709056368, -1.6199918031824887});
    }

    @Test
    void seedsMatchTheReference() throws IOException {
        assertThat(vectors().get("seeds")).isNotEmpty().allSatisfy(seed -> {
            SipHash hash = new SipHash().addLong(seed.get("base").asLong());
            seed.get("ints").forEach(field -> hash.addInt(field.asInt()));
            assertThat(HexFormat.of().toHexDigits(hash.finish()))
                    .isEqualTo(seed.get("hex").asText());
        });
    }

    @Test
    void outputsAndNormalsMatchTheReference() throws IOException {
        long seed = new Seeds().opening(42, 0, 0);
        Pcg64 random = new Pcg64().seed(seed);
        assertThat(vectors().get("first_u64_for_base42_opening0_stage0"))
                .isNotEmpty()
                .allSatisfy(hex -> assertThat(HexFormat.of().toHexDigits(random.nextLong()))
                        .isEqualTo(hex.asText()));
        double[] normals = new double[100_000];
        Ziggurat.fill(random.seed(seed), normals);
        assertThat(vectors().get("normals_for_base42_opening0_stage0").properties())
                .isNotEmpty()
                .allSatisfy(entry -> assertThat(normals[Integer.parseInt(entry.getKey())])
                        .isEqualTo(entry.getValue().asDouble()));
    }

    @Test
    void inSamplePicksMatchTheReference() throws IOException {
        List<Integer> expected = new ArrayList<>();
        vectors()
                .get("in_sample_picks_base42_iteration1_scenario0_20_openings_stages_0_to_11")
                .forEach(pick -> expected.add(pick.asInt()));

        assertThat(new TestCase(1, 12, 20).withStats().forward(vector -> vector.opening))
                .isEqualTo(expected);
    }

    @Test
    void digestMatchesCobres() {
        assertThat(PastInflowsDigest.of(new TreeMap<>(Map.of(0, new double[] {180, 200}))))
                .isEqualTo(0x9d41ee9cbe8449cbL);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-30, 1e-12, 1e-6, 0.01, 0.07, 0.08, 0.3, 0.5, 0.8, 0.99})
    void quantileInvertsTheDistribution(double probability) {
        assertThat(Erf.erfc(-NormalQuantile.of(probability) / Math.sqrt(2)) / 2)
                .isCloseTo(probability, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 20, 64, 65, 1000})
    void keyedPermutationIsOne(int size) {
        assertThat(IntStream.range(0, size)
                        .map(index -> Keyed.permute(99, index, size))
                        .sorted()
                        .toArray())
                .isEqualTo(IntStream.range(0, size).toArray());
    }
}
