package org.afluente.internal.tables.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.parquet.format.KeyValue;
import org.jspecify.annotations.Nullable;

/** Finds a column's time zone. Parquet has no place for one, so Arrow and pandas each add a note of their own. */
final class ParquetZones {
    private ParquetZones() {}

    static @Nullable String of(String column, List<KeyValue> notes) {
        try {
            Optional<String> zone = note(notes, "ARROW:schema").flatMap(schema -> inArrowSchema(schema, column));
            Optional<String> pandas = note(notes, "pandas");
            return zone.isEmpty() && pandas.isPresent() ? inPandasNote(pandas.get(), column) : zone.orElse(null);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError damaged) {
            // Without a zone, only the hours that leave no doubt are read.
            return null;
        }
    }

    private static Optional<String> note(List<KeyValue> notes, String key) {
        return notes.stream()
                .filter(note -> key.equals(note.getKey()))
                .findFirst()
                .map(KeyValue::getValue);
    }

    private static @Nullable String inPandasNote(String json, String column) throws IOException {
        for (JsonNode entry : new JsonMapper().readTree(json).path("columns")) {
            if (entry.path("field_name").asText(entry.path("name").asText()).equals(column)) {
                return entry.path("metadata").path("timezone").textValue();
            }
        }
        return null;
    }

    private static Optional<String> inArrowSchema(String base64, String column) {
        return Schema.deserializeMessage(ByteBuffer.wrap(Base64.getMimeDecoder().decode(base64))).getFields().stream()
                .filter(field -> column.equals(field.getName()))
                .map(field -> field.getType() instanceof ArrowType.Timestamp type ? type.getTimezone() : null)
                .filter(zone -> zone != null && !zone.isEmpty())
                .findFirst();
    }
}
