package org.afluente.internal.cli.server;

import java.util.List;

public final class ServerCommands {
    private ServerCommands() {}

    public static List<Class<?>> all() {
        return List.of(ServeCommand.class, InvertCommand.class, WaitingCommand.class);
    }
}
