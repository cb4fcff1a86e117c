package org.afluente.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.model.law.NoiseTerm;
import org.afluente.internal.tables.output.Column;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LawTablesTest {
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NORMAL")
    void lawThatCobreLacksHasItsOwnOpenings(NoiseLaw law) {
        assertThat(ExportTable.of(law, "openings").columns()).isEqualTo(ExportTable.NOISE_OPENINGS.columns());
    }

    @ParameterizedTest
    @EnumSource
    void lawHasItsModelAndCoefficients(NoiseLaw law) {
        List<NoiseTerm.Parameter> parameters = law.read(name -> new double[0]).parameters();
        List<Column> model = ExportTable.of(law, "model").columns();

        assertThat(ExportTable.of(law, "coefficients").columns())
                .extracting(Column::name)
                .containsExactly("hydro_id", "stage_id", "lag", "coefficient");
        assertThat(model.subList(2, model.size() - 1))
                .zipSatisfy(
                        parameters,
                        (column, parameter) -> assertThat(column.name()).startsWith(parameter.name()));
    }
}
