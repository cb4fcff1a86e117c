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

    /** How many, as "3" or "100+"; empty for none. */
    String rejectedSince(long sinceMs) {
        long count = Stream.ofNullable(rejections.value())
                .flatMap(List::stream)
                .filter(each -> each.atMs() > sinceMs)
                .count();
        return count == 0 ? "" : count + (count == Rejection.KEPT ? "+" : "");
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
