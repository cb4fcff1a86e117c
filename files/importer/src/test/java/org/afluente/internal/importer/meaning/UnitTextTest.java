package org.afluente.internal.importer.meaning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTextTest {
    /** The m3/s of one unit, in a period of 31 days. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Q (m³ s⁻¹)                       | 1
            Q [m^3/s]                        | 1
            debit_m3.s-1                     | 1
            Portata (mc/s)                   | 1
            Alto (cumecs)                    | 1
            Discharge, cubic feet per second | 0.0283168
            Flow (ft³/s)                     | 0.0283168
            FlowCFS                          | 0.0283168
            q_ft3_s                          | 0.0283168
            Caudal (lts/seg)                 | 0.001
            flow_l_s                         | 0.001
            Q [L s-1]                        | 0.001
            flow_lps                         | 0.001
            Flow (litres per second)         | 0.001
            streamflow_MLd                   | 0.0115741
            Alto (Megalitres/Day)            | 0.0115741
            Alto (AF)                        | 0.00046053
            acre-feet                        | 0.00046053
            Aporte (hm3/mes)                 | 0.373357
            Tilsig (Mm³/uke)                 | 1.653439
            Inflow (million m3)              | 0.373357
            """)
    void aTitleStatesItsUnit(String title, double flow) {
        FlowUnit unit = ColumnTitle.of(title).unit();

        assertThat(unit).isNotNull().matches(FlowUnit::usual);
        assertThat(unit.toM3s(1, 0, 31)).isCloseTo(flow, withinPercentage(0.001));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "runoff_mm",
                "Alto (MWmed)",
                "Q (1000 m3/s)",
                "Q (10^3 cfs)",
                "inflow_gwh",
                "flow_m3",
                "Q (cfs-day)",
                "Flow (%)",
                "Q (pints/day)",
                "Alto (TAF)"
            })
    void anyOtherUnitIsNotConvertedUnasked(String title) {
        assertThat(ColumnTitle.of(title).unit()).isNotNull().matches(unit -> !unit.usual());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "FURNAS (6)",
                "Jupiá (MS)",
                "Estreito (MA)",
                "Sudeste (SE/CO)",
                "M3",
                "Taf",
                "Lake M",
                "Las Lajas",
                "Acre",
                "Rio Acre",
                "Whakamaru",
                "L 2",
                "days_in_month"
            })
    void aNameIsNoUnit(String title) {
        assertThat(ColumnTitle.of(title).unit()).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# Catchment area (km²): 1030",
                "Altitude (m ASL): 340",
                "Flow in the river, 340 m above the sea",
                "Dates: mm/dd/yyyy",
                "Flow by date (m/d/y)",
                "Reservoir of 1,200 hm3",
                "Precipitation in mm",
                "Values checked: 95%",
                "Flows of the 300 MW plant"
            })
    void aCommentOnSomethingElseStatesNoUnit(String comment) {
        assertThat(UnitText.inComment(comment)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# Unit: l/s",
                "Vazões médias 1931-2020 (l/s)",
                "Flows 1931-2020 l/s",
                "Level in m; discharge in l/s",
                "Level (m), discharge (l/s)",
                "# units = litres per second"
            })
    void aCommentStatesTheUnit(String comment) {
        assertThat(UnitText.inComment(comment))
                .extracting(FlowUnit::cubicMetres)
                .containsExactly(0.001);
    }
}
