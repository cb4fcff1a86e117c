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
import org.afluente.internal.schemas.codec.TopicCodecs;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.afluente.internal.schemas.kafka.Topic;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;

/** What the tests of this module share. */
public final class Samples {
    public static final ObjectMapper JSON = new ObjectMapper();
    public static final byte[] BARE = {};
    public static final ObservationValue SERIES = new ObservationValue(3, List.of(1.5, -2.25));

    private Samples() {}

    public static Stream<Class<? extends SpecificRecord>> types() {
        return Stream.concat(Topic.ALL.stream(), Topic.OF_STUDIES.stream())
                .flatMap(topic -> Stream.of(topic.keyType(), topic.valueType()));
    }

    /** Written by Avro's own writer. */
    public static byte[] avro(Schema schema, Object datum) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema).write(datum, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }

    public static byte[] framed(int id, byte[] payload) {
        return ByteBuffer.allocate(5 + payload.length)
                .put((byte) 0)
                .putInt(id)
                .put(payload)
                .array();
    }

    public static TopicCodecs codecs(String urls, String... properties) {
        Map<String, String> settings = new HashMap<>(Map.of("retries.wait.ms", "1"));
        for (int index = 0; index < properties.length; index += 2) {
            settings.put(properties[index], properties[index + 1]);
        }
        return new TopicCodecs(ClusterSettings.of("unused:1", urls, settings, "p"));
    }
}
