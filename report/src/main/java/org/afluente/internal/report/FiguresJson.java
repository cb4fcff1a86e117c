package org.afluente.internal.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import org.afluente.internal.model.run.Provenance;

/** The figures as one line of JSON, rounded so that the page stays small and every JVM writes the same digits. */
public final class FiguresJson {
    /** How every such document begins. */
    public static final String OPENING = "{\"format\":\"" + Figures.FORMAT + "\"";

    private static final MathContext DIGITS = new MathContext(6);
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .addModule(new SimpleModule()
                    .addSerializer(double.class, serializer(FiguresJson::writeNumber))
                    .addSerializer(double[].class, serializer(FiguresJson::writeNumbers))
                    .addSerializer(
                            Provenance.Origin.class, serializer((origin, out) -> out.writeString(origin.label()))))
            .build();

    private interface Writer<T> {
        void write(T value, JsonGenerator out) throws IOException;
    }

    private FiguresJson() {}

    public static String of(Figures figures) {
        try {
            return MAPPER.writeValueAsString(figures);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void writeNumber(double value, JsonGenerator out) throws IOException {
        if (!Double.isFinite(value)) {
            out.writeNull();
            return;
        }
        BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
        out.writeNumber(rounded.scale() < 0 && Math.abs(value) < 1e15 ? rounded.toPlainString() : rounded.toString());
    }

    private static void writeNumbers(double[] values, JsonGenerator out) throws IOException {
        out.writeStartArray();
        for (double value : values) {
            writeNumber(value, out);
        }
        out.writeEndArray();
    }

    private static <T> JsonSerializer<T> serializer(Writer<T> writer) {
        return new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                writer.write(value, out);
            }
        };
    }
}
