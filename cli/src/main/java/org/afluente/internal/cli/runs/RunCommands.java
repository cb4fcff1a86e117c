package org.afluente.internal.cli.runs;

import java.util.List;

public final class RunCommands {
    private RunCommands() {}

    public static List<Class<?>> all() {
        return List.of();
    }
}
