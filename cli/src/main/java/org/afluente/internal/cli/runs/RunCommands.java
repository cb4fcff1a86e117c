package org.afluente.internal.cli.runs;

import java.util.List;

/** The commands that publish and read runs. */
public final class RunCommands {
    private RunCommands() {}

    public static List<Class<?>> all() {
        return List.of(
                RunCommand.class,
                PublishCommand.class,
                RunsCommand.class,
                ReplayCommand.class,
                ExportCommand.class,
                VerifyCommand.class,
                DeleteCommand.class);
    }
}
