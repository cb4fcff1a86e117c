package org.afluente.internal.cli.report;

import java.util.List;

public final class ReportCommands {
    private ReportCommands() {}

    public static List<Class<?>> all() {
        return List.of(ReportCommand.class);
    }
}
