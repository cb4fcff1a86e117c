package org.afluente.internal.casefile.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.format.KeyValue;
import org.jspecify.annotations.Nullable;

/** Finds a column's time zone. Parquet has no place for one, so Arrow and pandas each add a note of their own. */
final class ParquetZones {
    /** Positions of fields in the FlatBuffers tables of Arrow's Message.fbs and Schema.fbs. */
    private static final int MESSAGE_HEADER = 2;

    private static final int SCHEMA_FIELDS = 1;
    private static final int FIELD_NAME = 0;
    private static final int FIELD_TYPE_CODE = 2;
    private static final int FIELD_TYPE = 3;
    private static final int TIMESTAMP_ZONE = 1;
    private static final int TIMESTAMP_CODE = 10;

    private ParquetZones() {}

    static Optional<String> of(String column, @Nullable List<KeyValue> notes) {
        try {
            Optional<String> zone = note(notes, "ARROW:schema").flatMap(schema -> inArrowSchema(schema, column));
            Optional<String> pandas = note(notes, "pandas");
            if (zone.isEmpty() && pandas.isPresent()) {
                zone = inPandasNote(pandas.get(), column);
            }
            return zone;
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            // Without a zone, only the hours that leave no doubt are read.
            return Optional.empty();
        }
    }

    private static Optional<String> note(@Nullable List<KeyValue> notes, String key) {
        return notes == null
                ? Optional.empty()
                : notes.stream().filter(note -> key.equals(note.getKey())).findFirst().map(KeyValue::getValue);
    }

    private static Optional<String> inPandasNote(String json, String column) throws IOException {
        for (JsonNode entry : new JsonMapper().readTree(json).path("columns")) {
            if (entry.path("field_name").asText(entry.path("name").asText()).equals(column)) {
                return Optional.ofNullable(entry.path("metadata").path("timezone").textValue());
            }
        }
        return Optional.empty();
    }

    private static Optional<String> inArrowSchema(String base64, String column) {
        ByteBuffer bytes = ByteBuffer.wrap(Base64.getMimeDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN);
        // The message follows its length, which since Arrow 0.15 follows a marker of -1.
        int message = follow(bytes, bytes.getInt(0) == -1 ? 8 : 4);
        int schema = follow(bytes, field(bytes, message, MESSAGE_HEADER));
        int fields = follow(bytes, field(bytes, schema, SCHEMA_FIELDS));
        for (int index = 1; index <= bytes.getInt(fields); index++) {
            int entry = follow(bytes, fields + Integer.BYTES * index);
            if (bytes.get(field(bytes, entry, FIELD_TYPE_CODE)) == TIMESTAMP_CODE
                    && text(bytes, field(bytes, entry, FIELD_NAME)).equals(column)) {
                int zone = field(bytes, follow(bytes, field(bytes, entry, FIELD_TYPE)), TIMESTAMP_ZONE);
                return zone < 0 ? Optional.empty() : Optional.of(text(bytes, zone)).filter(name -> !name.isEmpty());
            }
        }
        return Optional.empty();
    }

    /** Where a table keeps a field, or -1 if it has none. */
    private static int field(ByteBuffer bytes, int table, int position) {
        int offsets = table - bytes.getInt(table);
        int entry = 4 + 2 * position;
        int offset = entry < bytes.getChar(offsets) ? bytes.getChar(offsets + entry) : 0;
        return offset == 0 ? -1 : table + offset;
    }

    private static int follow(ByteBuffer bytes, int reference) {
        return reference + bytes.getInt(reference);
    }

    private static String text(ByteBuffer bytes, int reference) {
        int start = follow(bytes, reference);
        return new String(bytes.array(), start + Integer.BYTES, bytes.getInt(start), StandardCharsets.UTF_8);
    }
}
