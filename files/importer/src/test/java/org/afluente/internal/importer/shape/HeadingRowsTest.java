package org.afluente.internal.importer.shape;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadingRowsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ,m3/s,cfs           | true
            unit,furlongs       | true
            x,(furlongs),[ells] | true
            date,cfs            | false
            ,m3/s,12            | false
            ,Alto,Baixo         | false
            unit                | false
            """)
    void aRowOfUnitsHasNoNumbersAndIsNoHeader(String row, boolean units) {
        assertThat(HeadingRows.statesUnits(TestRows.lines(row).get(0))).isEqualTo(units);
    }

    @Test
    void theFirstRowThatGivesAColumnsUnitCounts() {
        Map<Integer, FlowUnit> units = HeadingRows.units(TestRows.lines(",Alto,Baixo / ,cfs / ,l/s,m3/s"));

        assertThat(units).containsOnlyKeys(1, 2);
        assertThat(List.of(units.get(1).label(), units.get(2).label())).containsExactly("cfs", "m3/s");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,flow,flow       | ,Alto,Baixo  | ''               | date,Alto,Baixo
            date,min,max,min,max | ,Alto,,Baixo | ''               | date,Alto min,Alto max,Baixo min,Baixo max
            date,Alto,,Baixo     | ''           | ,flow,level,flow | date,Alto,Alto level,Baixo
            date,A,B             | ,Alto,Baixo  | ''               | date,A,B
            date,flow,flow       | ,cfs,m3/s    | ''               | date,flow,flow
            """)
    void anUnclearHeaderIsJoinedWithTheRowThatTellsItsColumnsApart(
            String header, String above, String below, String joined) {
        assertThat(HeadingRows.titles(List.of(header.split(",")), 0, TestRows.lines(above), TestRows.lines(below)))
                .containsExactly(joined.split(","));
    }
}
