package org.afluente.internal.report.figures;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;

/** The figures as one line of JSON, rounded so that the page stays small and every JVM writes the same digits. */
public final class FiguresJson {
    private static final MathContext DIGITS = new MathContext(6);
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .build();

    private FiguresJson() {}

    /** How every document of this format begins. */
    public static String opening(String format) {
        return "{\"format\":\"" + format + "\"";
    }

    /** Of what any of the pages shows. */
    public static String of(Record figures) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new Rounding(MAPPER.createGenerator(text))) {
            MAPPER.writeValue(out, figures);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static final class Rounding extends JsonGeneratorDelegate {
        Rounding(JsonGenerator out) {
            super(out, false);
        }

        @Override
        public void writeNumber(double value) throws IOException {
            if (!Double.isFinite(value)) {
                writeNull();
                return;
            }
            BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
            writeNumber(rounded.scale() < 0 && Math.abs(value) < 1e15 ? rounded.toPlainString() : rounded.toString());
        }

        @Override
        public void writeArray(double[] values, int offset, int length) throws IOException {
            writeStartArray();
            for (int index = offset; index < offset + length; index++) {
                writeNumber(values[index]);
            }
            writeEndArray();
        }
    }
}
