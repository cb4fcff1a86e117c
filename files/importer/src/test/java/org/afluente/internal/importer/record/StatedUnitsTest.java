package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.TestRows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatedUnitsTest {

    private static final FlowUnit CFS = FlowUnit.ofFlag("cfs");

    @Test
    void theFlagComesBeforeTheColumnAndTheColumnBeforeTheComments() {
        assertThat(units("l/s", "Unit: ML/d").settle(CFS).label()).isEqualTo("l/s");
        assertThat(units(null, "Unit: ML/d").settle(CFS).label()).isEqualTo("cfs");
        assertThat(units(null, "Unit: ML/d").settle(null).label()).isEqualTo("ML/d");
        assertThat(units(null).settle(null)).isEqualTo(FlowUnit.M3S);
    }

    @Test
    void twoSpellingsAreOneUnitButTwoUnitsAreAskedAbout() {
        assertThat(units(null, "Unit: cfs", "Unit: ft3/s").settle(null).label()).isEqualTo("cfs");
        assertThatThrownBy(() -> units(null, "Unit: cfs", "Unit: l/s").settle(null))
                .hasMessageContaining("several units: \"cfs\", \"l/s\"");
    }

    @ParameterizedTest
    @CsvSource({"kcfs, Add --unit kcfs to convert it", "GWh, which init cannot convert"})
    void anUnusualUnitIsNotConvertedUnasked(String unit, String question) {
        assertThatThrownBy(() -> units(null, "Unit: " + unit).settle(null)).hasMessageContaining(question);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Values in thousands           | cfs  | thousands cfs  | 28.316846592
            Thousands of cfs              | cfs  | Thousands cfs  | 28.316846592
            Values x 1000                 | l/s  | 1000 l/s       | 1
            Flow and storage in thousands | hm3  | thousands hm3  | 1e9
            Valores en miles              | m3/s | miles m3/s     | 1000
            (em milhões)                  | m3   | milhoes m3     | 1e6
            Values in millions of m3      | m3   | millions m3    | 1e6
            """)
    void aScaleInACommentIsAskedAboutWithTheUnitThatItMakes(String comment, String own, String scaled, double m3) {
        assertThatThrownBy(() -> units(null, comment).settle(FlowUnit.ofFlag(own)))
                .hasMessageContaining("Add --unit '" + scaled + "' to convert it");
        assertThat(units(scaled, comment).settle(FlowUnit.ofFlag(own)).cubicMetres())
                .isCloseTo(m3, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "Volumes in millions of m3, hm3",
        "Volumes in millions of m3, cfs",
        "Storage in thousands, cfs",
        "Used in thousands of studies, cfs",
        "Distance in miles, cfs",
        "Flow at Alto (103), cfs",
        "Alto (1000), cfs"
    })
    void aScaleOfSomethingElseChangesNothing(String comment, String own) {
        assertThat(units(null, comment).settle(FlowUnit.ofFlag(own)).label()).isEqualTo(own);
    }

    @Test
    void aColumnWithoutAUnitMayStandBesideCubicMetresOnly() {
        StatedUnits units = units(null);
        units.settle(null);

        assertThat(units.settle(FlowUnit.ofFlag("cumecs"))).isEqualTo(FlowUnit.M3S);
        assertThatThrownBy(() -> units.settle(CFS)).hasMessageContaining("for some flows, and none for others");
    }

    private static StatedUnits units(String flag, String... comments) {
        RecordHints hints = new RecordHints(
                List.of(), List.of(), List.of(), null, flag == null ? null : FlowUnit.ofFlag(flag), List.of(), 0, null);
        return new StatedUnits(TestRows.table("date,q / 2001-01,1"), TestFiles.with(hints), List.of(comments));
    }
}
