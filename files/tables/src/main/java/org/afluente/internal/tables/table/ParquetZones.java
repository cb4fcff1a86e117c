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

    static Optional<String> of(String column, @Nullable List<KeyValue> notes) {
        try {
            Optional<String> zone = note(notes, "ARROW:schema").flatMap(schema -> inArrowSchema(schema, column));
            Optional<String> pandas = note(notes, "pandas");
            if (zone.isEmpty() && pandas.isPresent()) {
                zone = inPandasNote(pandas.get(), column);
            }
            return zone;
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError damaged) {
            // Without a zone, only the hours that leave no doubt are read.
            return Optional.empty();
        }
    }

    private static Optional<String> note(@Nullable List<KeyValue> notes, String key) {
        return notes == null
                ? Optional.empty()
                : notes.stream()
                        .filter(note -> key.equals(note.getKey()))
                        .findFirst()
                        .map(KeyValue::getValue);
    }

    private static Optional<String> inPandasNote(String json, String column) throws IOException {
        for (JsonNode entry : new JsonMapper().readTree(json).path("columns")) {
            if (entry.path("field_name").asText(entry.path("name").asText()).equals(column)) {
                return Optional.ofNullable(
                        entry.path("metadata").path("timezone").textValue());
            }
        }
        return Optional.empty();
    }

    private static Optional<String> inArrowSchema(String base64, String column) {
        return Schema.deserializeMessage(ByteBuffer.wrap(Base64.getMimeDecoder().decode(base64))).getFields().stream()
                .filter(field -> column.equals(field.getName()))
                .map(field -> field.getType() instanceof ArrowType.Timestamp type ? type.getTimezone() : null)
                .filter(zone -> zone != null && !zone.isEmpty())
                .findFirst();
    }
}
