package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.shape.Cells;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.history.SuspectCode;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Turns the codes for "no measurement" into gaps and those for a dry river into 0, and asks about suspect numbers. */
final class GapCodes {
    /** Such as -99, -777 and -999.9. */
    private static final String USUAL_CODE = "-99(\\.9+)?|-([789])\\2{2,}(\\.\\2+)?|-3276[78]";

    private static final String GAP = "(?iu:missing|no[ _-]?data|fill[ _]?value|gaps?|sem dados?|falhas?|sin datos?"
            + "|faltantes?|manquantes?|lacunes?|fehlwerte?|lücke|mangler)";
    private static final String CODE = "(-\\d+(?:[.,]\\d+)?|9{3,}(?:[.,]\\d+)?)";
    private static final Pattern DECLARATION = Pattern.compile(GAP + "\\b[\\p{L} ]{0,40}[:=;, ]* " + CODE + "(?![\\d-])"
            + "|(?<![\\w-])" + CODE + " ?(?i:=|:|-|means|indicates|marks|for|is)? ?(?:a )?" + GAP);
    private static final Pattern DRY = Pattern.compile("(?i)\\W*(\\w\\W+)?(dry|zfl|zero ?flow|no flow|seco)\\W*");

    private final RecordTable source;
    private final Set<String> assumed;
    private final Set<Double> declared = new HashSet<>();

    /** "none" among them says that suspect numbers are flows. */
    private final Set<String> words = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    private final Map<String, Long> counts = new TreeMap<>();
    private final Map<String, List<String>> lone = new TreeMap<>();
    private long dry;

    GapCodes(RecordTable source, RecordFile file) {
        this.source = source;
        assumed = file.notes.assumed;
        file.gapCodes.forEach(this::declare);
        for (String comment : file.comments(source)) {
            String start = comment.substring(0, Math.min(comment.length(), 500)).replaceAll("[:=]", "$0 ");
            DECLARATION.matcher(start).results().forEach(code -> declare(code.group(code.group(1) != null ? 1 : 2)));
        }
    }

    /** NaN where the cell is empty, or holds a word for a gap. */
    double value(Table row, int column) {
        try {
            return row.numberOrNaN(column);
        } catch (InputException notANumber) {
            String text = row.text(column);
            if (words.contains(text) || text.matches(GAP)) {
                counts.merge(TypedText.quote(text), 1L, Long::sum);
                return Double.NaN;
            } else if (meansDry(text)) {
                return 0;
            }
            String problem = TypedText.quote(text) + " is not a number";
            String fix = ifGap(text) + " Otherwise write a finite number, without a unit or a note.";
            throw Cells.isNumber(text) ? notANumber : row.error(column, problem, fix);
        }
    }

    /** Counts the cell if it does. */
    boolean meansDry(String text) {
        boolean found = !words.contains(text) && DRY.matcher(text).matches();
        dry += found ? 1 : 0;
        return found;
    }

    boolean isDeclared(double value) {
        return FlowRows.isGapCode(value) || (!declared.isEmpty() && declared.contains(value));
    }

    void apply(PlantReadings plant) {
        double[] values = plant.values();
        blank(values, this::isDeclared);
        List<SuspectCode> suspects = words.contains("none") ? List.of() : SuspectCode.among(values);
        List<Double> codes = Lists.map(suspects, SuspectCode::value);
        for (SuspectCode suspect : suspects) {
            String text = suspect.text();
            // Among real negative flows, a single -99 may be one more.
            boolean amongReal = Arrays.stream(values).anyMatch(flow -> flow < 0 && !codes.contains(flow));
            if (text.matches(USUAL_CODE) && (suspect.isRepeated() || !amongReal || suspect.value() < -100)) {
                blank(values, value -> value == suspect.value());
            } else if (suspect.isRepeated()) {
                String problem = plant.describe() + " has the value " + text + " " + suspect.count() + " times";
                String fix = ifGap(text) + " If it is a flow, add --missing none.";
                throw source.question(problem + ", far outside its others, as a code for a gap would be", fix);
            } else {
                lone.computeIfAbsent(text, unused -> new ArrayList<>()).add(plant.describe());
            }
        }
    }

    void report() {
        if (dry > 0) {
            assumed.add("A word for a dry river is a flow of 0, in " + Text.count(dry, "cell") + ".");
        }
        counts.forEach((it, n) -> assumed.add("The code " + it + " marks a gap, in " + Text.count(n, "cell") + "."));
        lone.forEach((code, plants) -> assumed.add("The suspect gap code " + code + " stands once in "
                + Text.list(plants) + ", and is kept as a flow. " + ifGap(code)));
    }

    private void blank(double[] values, DoublePredicate isCode) {
        for (int at = 0; at < values.length; at++) {
            if (isCode.test(values[at])) {
                counts.merge(new SuspectCode(values[at], 1).text(), 1L, Long::sum);
                values[at] = Double.NaN;
            }
        }
    }

    private static String ifGap(String code) {
        return "If it marks a gap, add " + RecordHints.flag("--missing", code) + ".";
    }

    private void declare(String code) {
        if (Cells.isNumber(code.strip())) {
            declared.add(Cells.number(code.strip()));
        }
        words.add(code.strip());
    }
}
