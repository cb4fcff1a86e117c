package org.afluente.internal.importer.meaning;

import static org.afluente.internal.importer.meaning.Vocabulary.CALENDAR;
import static org.afluente.internal.importer.meaning.Vocabulary.FILLER;
import static org.afluente.internal.importer.meaning.Vocabulary.FLAG;
import static org.afluente.internal.importer.meaning.Vocabulary.FLOW;
import static org.afluente.internal.importer.meaning.Vocabulary.NEUTRAL;
import static org.afluente.internal.importer.meaning.Vocabulary.NUMBER;
import static org.afluente.internal.importer.meaning.Vocabulary.OTHER_QUANTITY;
import static org.afluente.internal.importer.meaning.Vocabulary.PLANT;
import static org.afluente.internal.importer.meaning.Vocabulary.SIDE;
import static org.afluente.internal.importer.meaning.Vocabulary.STATISTIC;
import static org.afluente.internal.importer.meaning.Vocabulary.isAnyOf;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/**
 * What a column's title says.
 *
 * @param station the words that are in no vocabulary: "furnas" for both "Furnas flow" and "Furnas_flag"
 * @param flowWords those that name a flow
 * @param sideWord the longest that names a part of a date, a code, a flag, a statistic or another quantity
 */
public record ColumnTitle(String station, @Nullable FlowUnit unit, List<String> flowWords, String sideWord) {
    private static final String PLAIN_FLOW = "(val|value|valor|flow|inflow|streamflow|discharge|vazao|caudal|q)(m3s)?";
    private static final String ROW_INDEX = "|indexlevel\\d|unnamed\\d+";
    private static final Pattern BEFORE_UNIT = Pattern.compile("[ _,]+(in )?|(?=[(\\[])");

    public static ColumnTitle of(String title) {
        return of(title, null);
    }

    public static ColumnTitle of(String title, @Nullable FlowUnit ofRow) {
        Optional<UnitText.Found> found = UnitText.inTitle(title);
        FlowUnit unit = found.map(UnitText.Found::unit).orElse(ofRow);
        List<String> whole = Vocabulary.words(found.map(UnitText.Found::rest).orElse(title));
        List<String> words = whole.stream().flatMap(ColumnTitle::split).toList();
        boolean code = NUMBER.isIn(words) && words.stream().allMatch(word -> NUMBER.has(word) || PLANT.has(word));
        if (TypedText.key(title).matches(ROW_INDEX) || (code && words.size() > 1)) {
            return new ColumnTitle("", unit, List.of(), "identifier");
        }
        // Alone, "NO" and "AR" are more likely regions than "number" and "year".
        if (words.size() == 1 && words.get(0).matches("[a-z]{2}") && !FLAG.isIn(words) && !STATISTIC.isIn(words)) {
            return new ColumnTitle(words.get(0), unit, List.of(), "");
        }
        // "Flow per day" is no part of a date, and "Data" may be either.
        boolean flow = FLOW.isIn(words) || (unit != null && unit.isWater());
        String side = words.stream()
                .filter(word -> isAnyOf(word, SIDE) || (!flow && !FILLER.has(word) && isAnyOf(word, CALENDAR)))
                .reduce("", (longest, word) -> word.length() > longest.length() ? word : longest);
        List<String> own = Lists.only(words, w -> !isAnyOf(w, SIDE) && !isAnyOf(w, NEUTRAL) && !isAnyOf(w, CALENDAR));
        return new ColumnTitle(String.join(" ", own), unit, Lists.only(words, FLOW::has), side);
    }

    /** Whether it names a flow, or a unit of one. */
    public boolean flow() {
        return unit == null ? !flowWords.isEmpty() : unit.isWater();
    }

    public boolean hasSideWord() {
        return !sideWord.isEmpty();
    }

    /** As "Furnas level" is beside "Furnas flow", and "Snow Lake" is not beside "Lake". */
    public boolean isOtherQuantityOf(List<ColumnTitle> all) {
        boolean named = !station.isEmpty() && !PLANT.has(station) && OTHER_QUANTITY.has(sideWord);
        return named && Lists.any(all, it -> it.station.equals(station) && !it.hasSideWord());
    }

    /** A title such as "flow" or "value_m3s", which is the one flow of its table and names no plant. */
    public static boolean isPlainFlow(String title) {
        return TypedText.key(title).matches(PLAIN_FLOW);
    }

    /** "Furnas" for "Furnas (cfs)", since the unit would be untrue of the converted flows. */
    public static String withoutUnit(String title) {
        Matcher gap = BEFORE_UNIT.matcher(title);
        while (gap.find()) {
            if (UnitText.exact(title.substring(gap.end())).isPresent()) {
                return title.substring(0, gap.start());
            }
        }
        return title;
    }

    /** "Qmax", "Qobs" and "vazaonatural" are two words. */
    private static Stream<String> split(String word) {
        String rest = word.replaceFirst("^(q|vazao)", "");
        boolean two = !rest.equals(word) && (isAnyOf(rest, SIDE) || isAnyOf(rest, NEUTRAL)) && !FILLER.has(rest);
        return two ? Stream.of("q", rest) : Stream.of(word);
    }
}
