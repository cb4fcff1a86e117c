package org.afluente.internal.service.web;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes what the views ask for. One is made at a time and the last few are kept, so that any number of pages take at
 * most one core, and share the same bytes.
 */
final class Documents {
    private static final int KEPT = 16;

    enum View {
        STUDIES,
        OUTLOOK,
        SURPRISE,
        HISTORY,
        PROBLEMS;

        /** Changes when the view's document may have. */
        String version(Snapshot snapshot) {
            return switch (this) {
                case STUDIES, HISTORY ->
                    snapshot.studies().version() + "-" + snapshot.runs().version();
                case OUTLOOK, SURPRISE -> Long.toString(snapshot.studies().version());
                case PROBLEMS -> Long.toString(snapshot.rejections().version());
            };
        }
    }

    /** {@code number} is a hydro's id in an outlook, and the first edition of a history. */
    record Request(
            View view,
            boolean isCsv,
            String study,
            @Nullable Integer number) {}

    private record Problems(@Nullable List<Rejection> rejections, int kept) {}

    private record Key(Request request, String version) {}

    private final Map<Key, Reply> latest = new LinkedHashMap<>(KEPT, 1, true);

    synchronized Reply of(Request request, Snapshot snapshot) {
        Reply reply = latest.computeIfAbsent(
                new Key(request, request.view.version(snapshot)), key -> make(request, snapshot));
        if (latest.size() > KEPT) {
            latest.remove(latest.keySet().iterator().next());
        }
        return reply;
    }

    private static Reply make(Request request, Snapshot snapshot) {
        List<Rejection> rejections = snapshot.rejections().value();
        RolledStudy study = snapshot.study(request.study);
        return switch (request.view) {
            case STUDIES -> Reply.json(Overview.of(snapshot));
            case PROBLEMS ->
                !request.isCsv
                        ? Reply.json(new Problems(rejections, Rejection.KEPT))
                        : rejections == null ? Reply.unread() : Reply.csv("rejections", Sheet.of(rejections));
            case OUTLOOK, SURPRISE, HISTORY ->
                study != null
                        ? ofStudy(request, study, snapshot)
                        : snapshot.studies().value() == null
                                ? Reply.unread()
                                : Reply.text(404, "No study has that name.");
        };
    }

    private static Reply ofStudy(Request request, RolledStudy study, Snapshot snapshot) {
        String file = request.study + "-" + study.newest().key().getStartDate();
        if (request.view == View.HISTORY) {
            return Reply.json(History.of(study, request.number, snapshot.runs().value()));
        }
        if (request.view == View.SURPRISE) {
            return request.isCsv
                    ? Reply.csv(file + "-noise", Sheet.ofNoise(request.study, study))
                    : Reply.json(Surprise.of(study));
        }
        Outlook outlook = Outlook.of(study, request.number);
        if (!request.isCsv) {
            return Reply.json(outlook);
        }
        return request.number != null && outlook.hydro() == null
                ? Reply.text(404, "The study has no hydro with that id.")
                : Reply.csv(file + "-" + Objects.toString(request.number, "sum"), Sheet.of(request.study, outlook));
    }
}
