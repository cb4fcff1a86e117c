package org.afluente.internal.fit;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the reference data, which is kept outside the repository. */
public final class SharedData {
    private SharedData() {}

    /** Skips the calling test where the data is absent, except in CI, where that is a failure. */
    public static Path path(String relative) {
        Path path = Path.of(System.getProperty("afluente.shared", "../../shared"))
                .resolve(relative)
                .normalize();
        if (Files.exists(path)) {
            return path;
        }
        String message = "No reference data at " + path + "; set -Dreference.data=DIR";
        return System.getenv("CI") == null ? abort(message) : fail(message);
    }
}
