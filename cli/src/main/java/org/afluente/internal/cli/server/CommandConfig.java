package org.afluente.internal.cli.server;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.afluente.internal.model.InputException;

/** Reads the properties of --command-config. No message quotes the file, which holds secrets. */
final class CommandConfig {
    private static final int MAX_BYTES = 1 << 20;

    private CommandConfig() {}

    static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InputException(
                        file.toString(), "the file is larger than 1 MB", "Give --command-config a properties file.");
            }
            properties.load(new StringReader(decode(bytes).replace("\uFEFF", "")));
        } catch (IOException e) {
            String problem = e instanceof NoSuchFileException ? "there is no such file" : "it cannot be read as a file";
            throw new InputException(file.toString(), problem, "Check the path given to --command-config.");
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    file.toString(),
                    "a backslash and u are not followed by four hexadecimal digits",
                    "Write each backslash of a path or password twice.");
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        name -> name, name -> properties.getProperty(name).strip()));
    }

    /** Windows PowerShell saves UTF-16, and Kafka's own tools read ISO 8859-1. */
    private static String decode(byte[] bytes) {
        if (bytes.length >= 2
                && Set.of(0xFEFF, 0xFFFE).contains((int) ByteBuffer.wrap(bytes).getChar())) {
            return new String(bytes, StandardCharsets.UTF_16);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
    }
}
