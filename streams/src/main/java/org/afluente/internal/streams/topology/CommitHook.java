package org.afluente.internal.streams.topology;

import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * Runs an action inside each transaction, just before its commit, by posing as a store with a cache.
 *
 * <p>Streams has no public call before a commit, and state is to be written once a commit rather than once a record.
 * {@link TrajectoryProcessor} refuses to run if Streams does not call it.
 */
final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
    static final String NAME = "commit-hook";

    private @Nullable InternalProcessorContext<?, ?> context;
    private @Nullable Runnable action;

    void beforeEachCommit(Runnable next) {
        action = next;
    }

    @Override
    public void flushCache() {
        if (action == null || context == null) {
            return;
        }
        // A changelog takes its timestamps from the current record, and a commit has none, so one is made up.
        Headers headers = new Record<>(null, null, 0).headers();
        ProcessorRecordContext outer = context.recordContext();
        context.setRecordContext(new ProcessorRecordContext(context.currentSystemTimeMs(), -1, -1, null, headers));
        try {
            action.run();
        } finally {
            context.setRecordContext(outer);
        }
    }

    @Override
    public void clearCache() {
        action = null;
    }

    @Override
    public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
        return false;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void init(StateStoreContext storeContext, StateStore root) {
        context = (InternalProcessorContext<?, ?>) storeContext;
        storeContext.register(root, (key, value) -> {});
    }

    @Override
    public void close() {
        context = null;
        action = null;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return context != null;
    }

    /** Has nothing to configure: the hook holds no data. */
    record Builder() implements StoreBuilder<CommitHook> {
        @Override
        public CommitHook build() {
            return new CommitHook();
        }

        @Override
        public String name() {
            return NAME;
        }

        @Override
        public boolean loggingEnabled() {
            return false;
        }

        @Override
        public Map<String, String> logConfig() {
            return Map.of();
        }

        @Override
        public Builder withCachingEnabled() {
            return this;
        }

        @Override
        public Builder withCachingDisabled() {
            return this;
        }

        @Override
        public Builder withLoggingEnabled(Map<String, String> config) {
            return this;
        }

        @Override
        public Builder withLoggingDisabled() {
            return this;
        }
    }
}
