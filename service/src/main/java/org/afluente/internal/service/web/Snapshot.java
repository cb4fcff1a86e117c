package org.afluente.internal.service.web;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the page knows at one moment. Nothing in it changes. */
record Snapshot(
        Source.State<Map<String, RolledStudy>> studies,
        Source.State<Runs> runs,
        Source.State<List<Rejection>> rejections) {

    static Snapshot unread() {
        return new Snapshot(Source.State.unread(), Source.State.unread(), Source.State.unread());
    }

    @Nullable
    RolledStudy study(String name) {
        return studies.value() == null ? null : studies.value().get(name);
    }

    /** Whether the first reading is still under way. */
    boolean isStarting() {
        return studies.value() == null && studies.problem() == null;
    }

    /** Among those that are kept. */
    long rejectedSince(long sinceMs) {
        List<Rejection> latest = rejections.value();
        return latest == null
                ? 0
                : latest.stream().filter(each -> each.atMs() > sinceMs).count();
    }

    /** Why something is not shown, or not up to date. */
    List<String> problems() {
        return Stream.concat(
                        Stream.of(studies.problem(), runs.problem(), rejections.problem()),
                        runs.value() == null ? Stream.of() : runs.value().problems().stream())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }
}
