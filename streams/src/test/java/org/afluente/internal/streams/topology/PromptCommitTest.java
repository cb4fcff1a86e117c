package org.afluente.internal.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.streams.state.Observation;
import org.afluente.internal.streams.state.OriginalRecord;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

/** Each test has a stretch of the clock to itself, since a thread remembers its last commit. */
class PromptCommitTest {
    private static final Observation VALUE =
            Observation.of(0, 0, new double[] {1}, new OriginalRecord("", 0, 0, new byte[0], new byte[0]));

    private final MockProcessorContext<Void, Void> context = new MockProcessorContext<>();
    private final PromptCommit promptCommit = new PromptCommit(PromptCommit.Step.REKEY);

    @Test
    void freshValuesShareACommitEveryTwentyMilliseconds() {
        assertThat(commitsDuring(10_000, 70, 5)).containsExactly(0, 20, 40, 60);
    }

    @Test
    void aThreadThatIsBehindCommitsLessOften() {
        assertThat(commitsDuring(20_000, 500, 300)).containsExactly(0, 200, 400);
    }

    @Test
    void aLateResultIsCommittedWhileValuesWithoutOneGoOn() {
        commitsDuring(30_000, 20, 300);

        take(30_150, 300, false);
        assertThat(commitsAt(30_160)).isFalse();
        take(30_190, 300, false);
        assertThat(commitsAt(30_200)).isTrue();
    }

    @Test
    void lateValuesAreCommittedOnceTheyStop() {
        commitsDuring(40_000, 20, 300);

        assertThat(commitsAt(40_060)).isTrue();
    }

    @Test
    void aFreshValueDoesNotWaitAsLongAsTheLateOnesBeforeIt() {
        commitsDuring(50_000, 20, 300);
        take(50_015, 0, true);

        assertThat(commitsAt(50_020)).isTrue();
    }

    /** Takes a value of this age every 10 ms, and returns how long after the start each commit was asked for. */
    private List<Integer> commitsDuring(long startMs, int lengthMs, int ageMs) {
        List<Integer> commits = new ArrayList<>();
        for (int ms = 0; ms < lengthMs; ms += 10) {
            take(startMs + ms, ageMs, true);
            if (commitsAt(startMs + ms)) {
                commits.add(ms);
            }
        }
        return commits;
    }

    private void take(long nowMs, int ageMs, boolean hadResult) {
        context.setCurrentSystemTimeMs(nowMs);
        promptCommit.afterRecord(context, VALUE, nowMs - ageMs, hadResult);
    }

    private boolean commitsAt(long nowMs) {
        context.scheduledPunctuators().stream()
                .filter(timer -> !timer.cancelled())
                .forEach(timer -> timer.getPunctuator().punctuate(nowMs));
        boolean committed = context.committed();
        context.resetCommit();
        return committed;
    }
}
