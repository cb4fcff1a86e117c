package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
    @CsvSource({"Values in thousands", "Flow in thousands of cfs", "(em milhares)"})
    void aScaleInACommentIsNotHiddenByTheUnitOfAColumn(String comment) {
        assertThatThrownBy(() -> units(null, comment).settle(CFS)).hasMessageContaining(comment);
        assertThat(units("kcfs", comment).settle(CFS).label()).isEqualTo("kcfs");
    }

    @Test
    void aScaleThatTheUnitHoldsOrThatIsAnotherQuantitysChangesNothing() {
        assertThat(units(null, "Volumes in millions of m3")
                        .settle(FlowUnit.ofFlag("hm3"))
                        .label())
                .isEqualTo("hm3");
        assertThat(units(null, "Storage in thousands of acre-feet").settle(CFS)).isEqualTo(CFS);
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
