package org.afluente.internal.importer.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.function.IntFunction;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.shape.RecordTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowColumnsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Alto,Baixo            | 1 2
            flow,Alto             | 1
            Furnas,Furnas stage   | 1
            Long Lake,Stage 1     | 1 2
            Alto flow,Baixo level | 1
            Alto,Baixo,Mean       | 1 2
            Min,Mean,Max          | 2
            """)
    void helpersAreToldFromPlants(String titles, String columns) {
        assertThat(choose(titles, false)).map(String::valueOf).containsExactly(columns.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Alto,Alto                          | false | two columns have the same name
            Alto observed,Alto simulated,Baixo | false | --columns 'Alto observed,Baixo'
            Alto,Baixo                         | true  | several columns could be the flow of one station
            level,rain                         | false | no column is titled as a flow or a plant
            """)
    void aChoiceThatTheTitlesLeaveOpenIsAsked(String titles, boolean longTable, String question) {
        assertThatThrownBy(() -> choose(titles, longTable)).hasMessageContaining(question);
    }

    @Test
    void fewWholeValuesAreSuspectOnlyBesideDecimals() {
        assertThatThrownBy(() -> choose(TestFiles.monthly("Alto,Baixo", row -> row + ".5," + row % 2), false))
                .hasMessageContainingAll("as flags have", "--columns Alto.");
        assertThat(choose(TestFiles.monthly("Alto,Baixo", row -> row * 7 % 11 + "," + row % 2), false))
                .containsExactly(1, 2);
    }

    @Test
    void theSumOfTheOtherColumnsIsNoPlantEvenWhereItIsRoundedOrAPartHasGaps() {
        RecordTable source = TestFiles.monthly(
                "Alto,Baixo,Bacia Norte",
                row -> Math.round(alto(row)) + "," + (row % 12 == 5 ? "" : Math.round(baixo(row))) + ","
                        + Math.round(alto(row) + baixo(row)));

        assertThatThrownBy(() -> choose(source, false))
                .hasMessageContainingAll("\"Bacia Norte\" is the sum of the other columns", "--columns Alto,Baixo.");
    }

    @Test
    void aPlantBelowAConfluenceOrBelowADamAndACreekIsNoSum() {
        IntFunction<String> confluence = row -> alto(row) + "," + baixo(row) + "," + (alto(row) + baixo(row) + 5);
        IntFunction<String> creek = row -> 100 * alto(row) + "," + baixo(row) / 10 + "," + (100 * alto(row) + 7);

        assertThat(choose(TestFiles.monthly("Alto,Baixo,Foz", confluence), false))
                .containsExactly(1, 2, 3);
        assertThat(choose(TestFiles.monthly("Alto,Riacho,Foz", creek), false)).containsExactly(1, 2, 3);
    }

    private static double alto(int row) {
        return 20.4 + row * 7 % 31 * 1.1;
    }

    private static double baixo(int row) {
        return 30.3 + row * 5 % 41 * 1.3;
    }

    @ParameterizedTest
    @CsvSource({"sao joao, 1", "Alto, 2", "1, 3", "2, 1", "column 4, 3"})
    void aColumnIsNamedByItsTitleBeforeItsPosition(String wanted, int column) {
        assertThat(named(TestFiles.with(TestFiles.columns(wanted)))).containsExactly(column);
    }

    @Test
    void aColumnThatIsNotThereIsRefusedUnlessAnotherFileMayHaveIt() {
        assertThatThrownBy(() -> named(TestFiles.with(TestFiles.columns("5")))).hasMessageContaining("no column \"5\"");

        RecordFile joined = new RecordFile(TestFiles.columns("Baixo", "Alto"), 2, false, "station");
        assertThat(named(joined)).containsExactly(-1, 2);
    }

    private static List<Integer> named(RecordFile file) {
        RecordTable source = TestFiles.monthly("São João,Alto (cfs),1", row -> "1,2,3");
        return file.hints.columns().stream()
                .map(wanted -> file.find(source, "--columns", wanted))
                .toList();
    }

    private static List<Integer> choose(String titles, boolean longTable) {
        return choose(TestFiles.monthly(titles, row -> titles.replaceAll("[^,]+", row + ".5")), longTable);
    }

    private static List<Integer> choose(RecordTable source, boolean longTable) {
        return new FlowColumns(
                        source,
                        TestFiles.survey(source),
                        new ColumnNumbers(TestFiles.survey(source), new HashMap<>()),
                        new Notes())
                .choose(source.columns(column -> column > 0), longTable);
    }
}
