package org.afluente.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.afluente.internal.schemas.kafka.ClusterSettings;
import org.junit.jupiter.api.Test;

class ClusterSessionTest {
    @Test
    void partsStopOnceInReverseOrderEvenIfOneFails() {
        ClusterSession session =
                new ClusterSession(ClusterSettings.of("", "", Map.of(), "a"), Path.of(""), null, false);
        List<String> stopped = new ArrayList<>();
        session.onClose(() -> stopped.add("servers"));
        session.onClose(() -> {
            throw new IllegalStateException("stuck");
        });
        session.onClose(() -> stopped.add("last"));

        assertThatThrownBy(session::close).hasRootCauseMessage("stuck");
        session.close();

        assertThat(stopped).containsExactly("last", "servers");
    }
}
