package org.afluente.internal.cli.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The values that make a second model of a case. */
final class AgainstFlag {
    private static final String FLAG = "--against";

    @Option(
            names = FLAG,
            paramLabel = "KEY=VALUE",
            description =
                    "Set a second model beside the first: the same case, with this value of config.json changed as well. Repeatable.")
    private Map<String, String> values = new LinkedHashMap<>();

    /**
     * The second model's case, or null without the flag. A mistyped key would silently compare a model with itself, so
     * here it is an error.
     *
     * @param reader reads the case with a flag's further overrides
     */
    @Nullable
    CaseData read(BiFunction<String, Map<String, String>, CaseData> reader) {
        if (values.isEmpty()) {
            return null;
        }
        CaseData other = reader.apply(FLAG, values);
        for (Finding finding : other.reading().findings()) {
            if (finding.code().equals("unknown-key") && finding.message().startsWith(FLAG)) {
                String problem = finding.message().replaceFirst("^--against:? ", "");
                int end = problem.lastIndexOf(". Did you mean");
                throw end < 0
                        ? new InputException(
                                FLAG, problem.replaceFirst("\\.$", ""), "Name one such as estimation.noise.")
                        : new InputException(FLAG, problem.substring(0, end), problem.substring(end + 2));
            }
        }
        return other;
    }

    List<String> settings() {
        return values.entrySet().stream()
                .map(setting -> setting.getKey() + "=" + setting.getValue())
                .toList();
    }
}
