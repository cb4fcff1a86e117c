package org.afluente.internal.casefile.init.record;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.casefile.FlowRows;
import org.afluente.internal.casefile.init.meaning.RecordHints;
import org.afluente.internal.casefile.init.shape.RecordTable;
import org.afluente.internal.casefile.table.Table;
import org.afluente.internal.casefile.text.NumberText;
import org.afluente.internal.casefile.text.TextColumn;
import org.afluente.internal.casefile.text.TypedText;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;

/** Turns the codes for "no measurement" into gaps, and asks about numbers that look like one. */
final class GapCodes {
    /** As a value of {@code --missing}, says that suspect numbers are flows. */
    private static final String NONE = "none";

    private static final Pattern DECLARATION = Pattern.compile(
            "(?i)(?:missing|no[ _-]?data|fill[ _]?value|gaps?|sem dados?|falhas?|sin datos?|faltantes?|manquantes?|lacunes?"
                    + "|fehlwerte?|mangler)\\b[\\p{L} ]{0,40}[:=;, ]* (?<after>-\\d+(?:[.,]\\d+)?|9{3,}(?:[.,]\\d+)?)(?![\\d-])"
                    + "|(?<![\\w-])(?<before>-\\d+(?:[.,]\\d+)?|9{3,}(?:[.,]\\d+)?) ?(?:=|:|-|means|indicates|marks|for|is)? "
                    + "?(?:a )?(?:missing|no[ _-]?data|gap|sem dado|sin dato)");

    private final RecordTable source;
    private final RecordFile file;
    private final NumberText numbers = new NumberText();
    private final Set<Double> declared = new HashSet<>();
    private final Set<String> words = new HashSet<>();
    private final Map<String, Long> counts = new TreeMap<>();
    private boolean suspectsAreFlows;

    GapCodes(RecordTable source, RecordFile file) {
        this.source = source;
        this.file = file;
        file.gapCodes().forEach(this::declare);
        for (String comment : source.comments()) {
            Matcher code = DECLARATION.matcher(comment.substring(0, Math.min(comment.length(), 500)).replaceAll("[:=]", "$0 "));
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
            if (words.contains(text.toLowerCase(Locale.ROOT))) {
                counts.merge(TypedText.quote(text), 1L, Long::sum);
                return Double.NaN;
            }
            if (numbers.scan(text) != NumberText.Mark.NOT_A_NUMBER) {
                throw notANumber;
            }
            throw row.error(
                    column,
                    TypedText.quote(text) + " is not a number",
                    "If it marks a gap, add " + RecordHints.flag("--missing", text)
                            + ". Otherwise write a finite number, without a unit or a note.");
        }
    }

    void apply(PlantReadings plant, String name) {
        double lowest = Arrays.stream(plant.values()).filter(v -> !Double.isNaN(v)).min().orElse(0);
        plant.blank(value -> {
            boolean gap = declared.contains(value) || FlowRows.isGapCode(value) || value == -999;
            if (gap) {
                counts.merge(written(value), 1L, Long::sum);
            }
            return gap;
        });
    }

    void report() {
        counts.forEach((code, count) -> file.assumed("The code " + code + " marks a gap, in " + Text.count(count, "cell") + "."));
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

    private static String written(double code) {
        return BigDecimal.valueOf(code).stripTrailingZeros().toPlainString();
    }
}
