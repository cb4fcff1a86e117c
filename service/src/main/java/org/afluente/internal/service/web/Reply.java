package org.afluente.internal.service.web;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.afluente.internal.embedded.HttpListener;
import org.afluente.internal.report.figures.FiguresJson;
import org.jspecify.annotations.Nullable;

/** An answer, which any number of requests may share. */
final class Reply {
    private final int status;
    private final String type;
    private final byte[] body;
    private final @Nullable String fileName;

    private Reply(int status, String type, String body, @Nullable String fileName) {
        this.status = status;
        this.type = type + "; charset=utf-8";
        this.body = body.getBytes(StandardCharsets.UTF_8);
        this.fileName = fileName;
    }

    static Reply html(String page) {
        return new Reply(200, "text/html", page, null);
    }

    static Reply json(Record document) {
        return new Reply(200, "application/json", FiguresJson.of(document), null);
    }

    /** The name may be a user's text, so only plain letters of it reach the header. */
    static Reply csv(String name, String sheet) {
        return new Reply(200, "text/csv", sheet, name.replaceAll("[^\\w-]+", "_") + ".csv");
    }

    static Reply text(int status, String line) {
        return new Reply(status, "text/plain", line + "\n", null);
    }

    /** Not knowing is not the same as nothing there. */
    static Reply unread() {
        return text(503, "The topics have not been read yet. The page says why.");
    }

    void send(HttpExchange exchange) throws IOException {
        if (fileName != null) {
            exchange.getResponseHeaders().set("Content-Disposition", "attachment; filename=\"" + fileName + "\"");
        }
        HttpListener.reply(exchange, status, type, body);
    }
}
