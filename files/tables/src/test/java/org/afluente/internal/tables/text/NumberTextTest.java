package org.afluente.internal.tables.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTextTest {
    private final NumberText numbers = new NumberText();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            12          | 12       | NONE
            +1.5e3      | 1500     | POINT
            1,5E-02     | 0.015    | COMMA
            .5          | 0.5      | POINT
            0.125       | 0.125    | POINT
            1234,567    | 1234.567 | COMMA
            1.234,5     | 1234.5   | COMMA
            1,234.5     | 1234.5   | POINT
            1.234.567   | 1234567  | COMMA
            1 234,5     | 1234.5   | COMMA
            12 345      | 12345    | NONE
            (3.5)       | -3.5     | POINT
            3.5-        | -3.5     | POINT
            −3.5        | -3.5     | POINT
            ２４７．７    | 247.7    | POINT
            1.234       | 1.234    | POINT_OR_GROUP
            -12,345     | -12.345  | COMMA_OR_GROUP
            """)
    void readsEveryUsualForm(String text, double value, NumberText.Mark mark) {
        assertThat(numbers.scan(text)).isEqualTo(mark);
        assertThat(numbers.value(false)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-",
                ".",
                "()",
                "e5",
                "1e",
                "1.2.3",
                "01.02.2024",
                "1,23.4",
                "1 2",
                "12 m3/s",
                "0x10",
                "1d",
                "1931-01",
                "--1",
                "1.234 567"
            })
    void refusesWhatOnlyLooksLikeANumber(String text) {
        assertThat(numbers.scan(text)).isEqualTo(NumberText.Mark.NOT_A_NUMBER);
    }

    @Test
    void agreesWithTheJdkOnAnyDoubleAndAnyLocale() {
        SplittableRandom random = new SplittableRandom(1);
        List<DecimalFormat> formats = Stream.of(Locale.US, Locale.FRANCE, Locale.forLanguageTag("pt-BR"))
                .map(locale -> new DecimalFormat("#,##0.00", DecimalFormatSymbols.getInstance(locale)))
                .toList();
        for (int trial = 0; trial < 10_000; trial++) {
            double any = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-1070, 1020));
            numbers.scan(Double.toString(any));
            assertThat(numbers.value(false)).isEqualTo(any);

            BigDecimal amount = BigDecimal.valueOf(random.nextLong(-1L << 40, 1L << 40) >> random.nextInt(40), 2);
            numbers.scan(formats.get(trial % 3).format(amount));
            assertThat(numbers.value(false)).isEqualTo(Double.parseDouble(amount.toString()));
        }
    }
}
