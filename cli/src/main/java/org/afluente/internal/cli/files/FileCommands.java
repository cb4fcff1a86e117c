package org.afluente.internal.cli.files;

import java.util.List;

/** The commands that work on files alone. */
public final class FileCommands {
    private FileCommands() {}

    public static List<Class<?>> all() {
        return List.of(InitCommand.class, CheckCommand.class, GenerateCommand.class);
    }
}
