package org.afluente.internal.importer;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.tables.text.DateText;

/** A record as init reads it, before any case is made of it. */
record TestRecord(List<PlantFlows> plants, String notes) {
    /** {@code flags} are written as on the command line. */
    static TestRecord read(String flags, Path... files) {
        Notes notes = new Notes();
        List<PlantFlows> plants = TableRecord.read(request(Path.of("unused"), flags, files), notes);
        return new TestRecord(plants, notes);
    }

    TestRecord(List<PlantFlows> plants, Notes notes) {
        this(plants, String.join("\n", notes.found) + "\n" + String.join("\n", notes.assumed) + "\n" + notes.warnings);
    }

    static InitRequest request(Path folder, String flags, Path... files) {
        RecordHints hints = new RecordHints(
                values(flags, "--sheet"),
                values(flags, "--columns").stream()
                        .flatMap(list -> List.of(list.split(",")).stream())
                        .toList(),
                values(flags, "--where"),
                values(flags, "--encoding").stream()
                        .map(Charset::forName)
                        .findAny()
                        .orElse(null),
                values(flags, "--unit").stream().map(FlowUnit::ofFlag).findAny().orElse(null),
                values(flags, "--missing"),
                values(flags, "--year-starts").stream()
                        .mapToInt(DateText::month)
                        .sum(),
                values(flags, "--year-named-by").stream()
                        .map(name -> RecordHints.YearName.valueOf(name.toUpperCase(Locale.ROOT)))
                        .findAny()
                        .orElse(null));
        return new InitRequest(
                folder,
                List.of(files),
                hints,
                new InitRequest.StudySize(2, 2, 1, 1),
                new InitRequest.Selection(List.of(), 1, 9000),
                new InitRequest.NewaveHints(null, 0, flags.contains("--follow-fict")),
                new InitRequest.StudyForm(
                        flags.contains("--cycle weekly") ? StudyCycle.WEEKLY : StudyCycle.MONTHLY,
                        values(flags, "--cascade").stream()
                                .map(Path::of)
                                .findAny()
                                .orElse(null),
                        Arrays.stream(NoiseLaw.values())
                                .filter(law -> flags.contains("--noise " + law.label()))
                                .findAny()
                                .orElse(NoiseLaw.NORMAL)));
    }

    List<String> labels() {
        return plants.stream()
                .map(plant -> PlantFlows.label(plant.id(), plant.name()))
                .toList();
    }

    double flow(int plant, String month) {
        return plants.get(plant).flow(StudyCycle.MONTHLY.periodOf((int)
                YearMonth.parse(month).atDay(1).toEpochDay()));
    }

    double mean(int plant) {
        return Arrays.stream(plants.get(plant).flowsM3s())
                .filter(Double::isFinite)
                .average()
                .orElseThrow();
    }

    /** The first flag that a refusal suggests, with its value. */
    static String suggestion(InputException refusal) {
        String fix = refusal.getMessage().substring(refusal.getMessage().lastIndexOf('\n'));
        Matcher flag = Pattern.compile("--[a-z-]+ ('[^']*'|\\S*[^\\s.,])").matcher(fix);
        return flag.find() ? flag.group() : "";
    }

    private static List<String> values(String flags, String flag) {
        List<String> values = new ArrayList<>();
        String[] words = Pattern.compile("'([^']*)'|\\S+")
                .matcher(flags)
                .results()
                .map(word -> word.group(word.group(1) == null ? 0 : 1))
                .toArray(String[]::new);
        for (int at = 0; at + 1 < words.length; at++) {
            if (words[at].equals(flag)) {
                values.add(words[at + 1]);
            }
        }
        return values;
    }
}
