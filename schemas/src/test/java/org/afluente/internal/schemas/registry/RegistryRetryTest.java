package org.afluente.internal.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.afluente.internal.model.FailureException;
import org.junit.jupiter.api.Test;

class RegistryRetryTest {
    private final RuntimeException outage = new RegistryUnavailableException("away", null);
    private final RuntimeException refusal = new FailureException("refused");

    @Test
    void commandWaitsForAnOutageButNotForARefusal() {
        assertThat(RegistryRetry.FOR_30_SECONDS.call(failing(outage))).isEqualTo("done");
        assertThatThrownBy(() -> RegistryRetry.FOR_30_SECONDS.call(failing(refusal)))
                .isSameAs(refusal);
    }

    private static Supplier<String> failing(RuntimeException... failures) {
        List<RuntimeException> left = new ArrayList<>(List.of(failures));
        return () -> {
            if (left.isEmpty()) {
                return "done";
            }
            throw left.remove(0);
        };
    }
}
