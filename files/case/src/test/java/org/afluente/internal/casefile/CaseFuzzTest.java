package org.afluente.internal.casefile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaseFuzzTest {
    private Fuzzer everyFile;

    @BeforeEach
    void copyTheCase(@TempDir Path scratch) throws IOException {
        TestCase copy = TestCase.everyFile(scratch);
        try (Stream<Path> entries = Files.walk(copy.directory())) {
            everyFile = new Fuzzer(
                    entries.filter(Files::isRegularFile).sorted().toList(),
                    () -> copy.study().description().id());
        }
    }

    @Test
    void harmlessChangesKeepTheRunId() throws IOException {
        everyFile.assertHarmlessChangesReadTheSame();
    }

    @Test
    void aDamagedCaseIsReadOrRefused() throws IOException {
        everyFile.assertDamageIsReadOrRefused(Fuzzer.TRIALS);
    }
}
