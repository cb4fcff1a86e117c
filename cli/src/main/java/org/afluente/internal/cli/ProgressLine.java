package org.afluente.internal.cli;

import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on standard error where that is a terminal, and nothing elsewhere. Thread-safe. */
public record ProgressLine(@Nullable ProgressBar bar) implements AutoCloseable {
    private static final int REDRAW_MILLIS = 200;
    private static final int WIDTH = 79;

    public static ProgressLine start(String name, long total) {
        // Java cannot ask whether standard error is a terminal, so the start script says.
        if (total <= 0 || !Boolean.getBoolean("afluente.terminal")) {
            return new ProgressLine(null);
        }
        return new ProgressLine(new ProgressBarBuilder()
                .setTaskName(name)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REDRAW_MILLIS)
                .setConsumer(new DelegatingProgressBarConsumer(ProgressLine::draw, WIDTH))
                .build());
    }

    public void add(long done) {
        if (bar != null) {
            bar.stepBy(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            draw(" ".repeat(WIDTH) + "\r");
        }
    }

    private static void draw(String line) {
        System.err.print("\r" + line);
        System.err.flush();
    }
}
