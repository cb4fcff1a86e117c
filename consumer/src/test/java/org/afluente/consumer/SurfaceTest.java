package org.afluente.consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurfaceTest {
    @Test
    void publicSignaturesNameNoInternalType() throws Exception {
        List<String> signatures = new ArrayList<>();
        try (Stream<Path> files = Files.list(Path.of("src/main/java/org/afluente/consumer"))) {
            for (Path file : files.toList()) {
                Class<?> type = Class.forName(
                        "org.afluente.consumer." + file.getFileName().toString().replace(".java", ""));
                if (Modifier.isPublic(type.getModifiers())) {
                    Stream.of(type.getMethods()).forEach(method -> signatures.add(method.toGenericString()));
                    Stream.of(type.getConstructors())
                            .forEach(constructor -> signatures.add(constructor.toGenericString()));
                }
            }
        }

        assertThat(signatures)
                .anyMatch(signature -> signature.contains("Run.forward"))
                .noneMatch(signature -> signature.contains(".internal."));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kafka.server.KafkaRaftServer",
                "org.apache.kafka.streams.KafkaStreams",
                "org.apache.arrow.vector.VectorSchemaRoot",
                "org.apache.parquet.schema.MessageType",
                "org.afluente.internal.fit.Fit",
                "org.afluente.internal.study.Study",
                "org.ejml.data.DMatrixRMaj",
                "org.hipparchus.util.FastMath"
            })
    void solverInheritsNoHeavyLibrary(String name) {
        assertThatThrownBy(() -> Class.forName(name)).isInstanceOf(ClassNotFoundException.class);
    }
}
