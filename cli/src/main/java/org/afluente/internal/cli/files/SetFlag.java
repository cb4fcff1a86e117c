package org.afluente.internal.cli.files;

import java.util.LinkedHashMap;
import java.util.Map;
import org.afluente.internal.model.input.Overrides;
import picocli.CommandLine.Option;

/** The values that replace config.json's. */
public final class SetFlag {
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a value of config.json, as in --set training.tree_seed=7. Repeatable.")
    private Map<String, String> values = new LinkedHashMap<>();

    public Overrides overrides() {
        return Overrides.set(values);
    }
}
