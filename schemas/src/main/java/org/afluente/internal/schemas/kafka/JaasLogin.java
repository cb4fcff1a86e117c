package org.afluente.internal.schemas.kafka;

import java.io.IOException;
import java.io.StreamTokenizer;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads {@code sasl.jaas.config}. Kafka's own parser is not public, and its errors may quote the password. */
public final class JaasLogin {
    public static final String PROPERTY = "sasl.jaas.config";

    private JaasLogin() {}

    /** The options of {@code Module flag name=value ...;}, or empty where the text has another form. */
    public static Optional<Map<String, String>> options(String text) {
        StreamTokenizer tokens = new StreamTokenizer(new StringReader(text));
        tokens.slashSlashComments(true);
        tokens.slashStarComments(true);
        "-_$".chars().forEach(letter -> tokens.wordChars(letter, letter));
        Map<String, String> options = new HashMap<>();
        try {
            word(tokens); // The login module.
            if (!word(tokens).matches("(?i)required|requisite|sufficient|optional")) {
                return Optional.empty();
            }
            while (tokens.nextToken() != ';') {
                String name = tokens.sval;
                if (name == null || tokens.nextToken() != '=') {
                    return Optional.empty();
                }
                options.put(name, word(tokens));
            }
            return tokens.nextToken() == StreamTokenizer.TT_EOF ? Optional.of(options) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static String word(StreamTokenizer tokens) throws IOException {
        tokens.nextToken();
        if (tokens.sval == null) {
            throw new IOException("a word or a quoted text is missing");
        }
        return tokens.sval;
    }
}
