package org.afluente.internal.cli.files;

import java.util.List;

public final class FileCommands {
    private FileCommands() {}

    public static List<Class<?>> all() {
        return List.of();
    }
}
