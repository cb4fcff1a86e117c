package org.afluente.internal.schemas;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.afluente.avro.ObservationValue;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;

/** What the tests of this module share. */
final class Samples {
    static final ObjectMapper JSON = new ObjectMapper();
    static final byte[] BARE = {};
    static final ObservationValue SERIES = new ObservationValue(3, List.of(1.5, -2.25));

    private Samples() {}

    static Stream<Class<? extends SpecificRecord>> types() {
        return Topic.ALL.stream().flatMap(topic -> Stream.of(topic.keyType(), topic.valueType()));
    }

    /** Written by Avro's own writer. */
    static byte[] avro(Schema schema, Object datum) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema).write(datum, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }

    static byte[] framed(int id, byte[] payload) {
        return ByteBuffer.allocate(5 + payload.length)
                .put((byte) 0)
                .putInt(id)
                .put(payload)
                .array();
    }

    static Wire wire(String urls, String... properties) {
        Map<String, String> settings = new HashMap<>(Map.of("retries.wait.ms", "1"));
        for (int index = 0; index < properties.length; index += 2) {
            settings.put(properties[index], properties[index + 1]);
        }
        return new Wire(Connection.of("unused:1", urls, settings, "p"));
    }
}
