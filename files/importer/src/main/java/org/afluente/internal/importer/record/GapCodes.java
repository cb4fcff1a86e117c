package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.history.SuspectCode;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.NumberText;
import org.afluente.internal.tables.text.TypedText;

/** Turns the codes for "no measurement" into gaps, and asks about numbers that look like one. */
final class GapCodes {
    /** As a value of {@code --missing}, says that suspect numbers are flows. */
    private static final String NONE = "none";

    /** Such as -99, -777 and -999.9. */
    private static final Pattern USUAL_CODE = Pattern.compile("-99(\\.9+)?|-([789])\\2{2,}(\\.\\2+)?|-3276[78]");

    private static final String GAP =
            "(?:missing|no[ _-]?data|fill[ _]?value|gaps?|sem dados?|falhas?|sin datos?|faltantes?"
                    + "|manquantes?|lacunes?|fehlwerte?|l[uü]cke|mangler)";

    private static final String CODE = "-\\d+(?:[.,]\\d+)?|9{3,}(?:[.,]\\d+)?";
    private static final Pattern GAP_WORD = Pattern.compile("(?iu)" + GAP);
    private static final Pattern DRY = Pattern.compile("(?i)\\b(dry|zfl|zero ?flow|no flow|sec[oa]|trocken)\\b");
    private static final Pattern DECLARATION = Pattern.compile(
            "(?i)" + GAP + "\\b[\\p{L} ]{0,40}[:=;, ]* (?<after>" + CODE + ")(?![\\d-])|(?<![\\w-])(?<before>" + CODE
                    + ") ?(?:=|:|-|means|indicates|marks|for|is)? ?(?:a )?" + GAP);

    private final RecordTable source;
    private final Notes notes;
    private final NumberText numbers = new NumberText();
    private final Set<Double> declared = new HashSet<>();
    private final Set<String> words = new HashSet<>();
    private final Map<String, Long> counts = new TreeMap<>();
    private final Map<String, List<String>> lone = new TreeMap<>();
    private boolean suspectsAreFlows;
    private long dry;

    GapCodes(RecordTable source, RecordFile file) {
        this.source = source;
        notes = file.notes;
        file.gapCodes.forEach(this::declare);
        for (String comment :
                Stream.concat(source.comments().stream(), file.implied.stream()).toList()) {
            Matcher code = DECLARATION.matcher(
                    comment.substring(0, Math.min(comment.length(), 500)).replaceAll("[:=]", "$0 "));
            while (code.find()) {
                declare(code.group("after") != null ? code.group("after") : code.group("before"));
            }
        }
    }

    /** NaN where the cell is empty, or holds a word for a gap. */
    double value(Table row, int column) {
        try {
            return row.numberOrNaN(column);
        } catch (InputException notANumber) {
            String text = row.text(column);
            if (words.contains(text.toLowerCase(Locale.ROOT))
                    || GAP_WORD.matcher(text).matches()) {
                counts.merge(TypedText.quote(text), 1L, Long::sum);
                return Double.NaN;
            }
            if (DRY.matcher(text).matches() && meansDry(text)) {
                return 0;
            }
            if (Cells.isNumber(text)) {
                throw notANumber;
            }
            throw row.error(
                    column,
                    TypedText.quote(text) + " is not a number",
                    "If it marks a gap, add " + RecordHints.flag("--missing", text)
                            + ". Otherwise write a finite number, without a unit or a note.");
        }
    }

    /** Counts the cell if it does. */
    boolean meansDry(String text) {
        boolean found = DRY.matcher(text).find();
        dry += found ? 1 : 0;
        return found;
    }

    boolean isDeclared(double value) {
        return FlowRows.isGapCode(value) || (!declared.isEmpty() && declared.contains(value));
    }

    void apply(PlantReadings plant) {
        String name = plant.describe();
        blank(plant, this::isDeclared);
        double[] values = plant.values();
        List<SuspectCode> suspects = suspectsAreFlows ? List.of() : SuspectCode.among(values);
        boolean realNegatives = Arrays.stream(values)
                .anyMatch(value -> value < 0 && suspects.stream().noneMatch(suspect -> suspect.value() == value));
        for (SuspectCode suspect : suspects) {
            String flag = RecordHints.flag("--missing", suspect.text());
            // Among real negative flows, a single -99 may be one more.
            if (USUAL_CODE.matcher(suspect.text()).matches()
                    && (suspect.isRepeated() || !realNegatives || suspect.value() < -100)) {
                blank(plant, value -> value == suspect.value());
            } else if (suspect.isRepeated()) {
                throw source.question(
                        name + " has the value " + suspect.text() + " " + Text.count(suspect.count(), "time")
                                + ", far outside its others, as a code for a gap would be",
                        "If it marks a gap, add " + flag + ". If it is a flow, add --missing " + NONE + ".");
            } else {
                lone.computeIfAbsent(suspect.text(), unused -> new ArrayList<>())
                        .add(name);
            }
        }
    }

    private void blank(PlantReadings plant, DoublePredicate isCode) {
        plant.blank(value -> {
            boolean gap = isCode.test(value);
            if (gap) {
                counts.merge(new SuspectCode(value, 1).text(), 1L, Long::sum);
            }
            return gap;
        });
    }

    void report() {
        if (dry > 0) {
            notes.assumed.add("A word for a dry river is a flow of 0, in " + Text.count(dry, "cell") + ".");
        }
        counts.forEach((code, count) ->
                notes.assumed.add("The code " + code + " marks a gap, in " + Text.count(count, "cell") + "."));
        lone.forEach((code, plants) -> notes.assumed.add("The suspect gap code " + code + " stands once in "
                + Text.list(plants) + ", and is kept as a flow. If it marks a gap, add "
                + RecordHints.flag("--missing", code) + "."));
    }

    private void declare(String code) {
        String text = code.strip();
        if (numbers.scan(text) != NumberText.Mark.NOT_A_NUMBER) {
            declared.add(numbers.value(false));
        } else if (text.equalsIgnoreCase(NONE)) {
            suspectsAreFlows = true;
        } else {
            words.add(text.toLowerCase(Locale.ROOT));
        }
    }
}
