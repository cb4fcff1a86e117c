package org.afluente.internal.runstore;

import static org.afluente.internal.runstore.MemoryLogs.THIS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.Test;

class StageOrderTest {
    private final List<Integer> stages = new ArrayList<>();

    private List<String> brokenIn(String... partitions) {
        return new StageOrder(vector -> stages.add(vector.key().getStagePosition()))
                .readAll(
                        new MemoryLogs().write(Topic.INVERTED, partitions),
                        key -> key.getRun().equals(THIS));
    }

    @Test
    void vectorsComeInTheOrderOfTheirStagesWhicheverPartitionIsReadFirst() {
        assertThat(brokenIn("3 . 1", "x 0 -1 2")).isEmpty();
        assertThat(stages).containsExactly(0, 1, 2, 3);
    }

    @Test
    void trajectoryThatLostAStageIsNamedAndGivesTheRest() {
        assertThat(brokenIn("3 2", "0")).containsExactly("inflow scenario 1931 of source 'historical'");
        assertThat(stages).containsExactly(0, 2, 3);
    }
}
