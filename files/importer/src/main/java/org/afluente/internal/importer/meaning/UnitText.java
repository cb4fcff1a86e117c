package org.afluente.internal.importer.meaning;

import static org.afluente.internal.importer.meaning.FlowUnit.A_DAY;
import static org.afluente.internal.importer.meaning.FlowUnit.A_MONTH;
import static org.afluente.internal.importer.meaning.FlowUnit.A_PERIOD;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds units in headings and comments, however they are spelt: m³/s, m3.s-1, cumecs, "cubic feet per second". */
public final class UnitText {
    private static final double CUBIC_FOOT = 0.028316846592;
    private static final double ACRE_FOOT = 1233.48183754752;
    private static final double US_GALLON = 0.003785411784;
    private static final int A_WEEK = 7 * A_DAY;
    private static final int LONGEST_TEXT = 500;
    private static final String M3 =
            "(?:m ?3|cubic[ _-]?met(?:er|re)s?|met(?:ro|re)s?[ _]cub(?:ico|e)s?|kubikmeter|cu[. ]+m|cbm)";
    private static final List<Integer> PERIODS = List.of(A_PERIOD, A_MONTH, A_WEEK, A_DAY);

    /** {@code seconds} is the time that the word itself includes, and {@code usual} the times converted unasked. */
    private record Amount(String pattern, double cubicMetres, int seconds, List<Integer> usual) {}

    private record Time(String pattern, int seconds) {}

    private static final String HM3 = "hm3|mm3|mcm|hectometros[ _]cubicos|cubic[ _]hectomet(?:er|re)s?"
            + "|(?:mio|mill|millions?|millones|milhoes|10 ?6|1e6)[. _]*(?:of |de )?" + M3;
    private static final String FT3 = "(?:ft|feet|pies?) ?3|cubic[ _-]?f(?:ee|oo)?t|cu[. ]*ft|pies[ _]cubicos";
    private static final String NO_WATER =
            "[kmgt]wh|[mg]w[ _]?(?:med(?:io)?s?|mes|avg)|[mg]w|mm|millimet(?:er|re)s?|tmc"
                    + "|inch(?:es)?|gal(?:lon)?s?|percent(?:ual)?(?:mlt)?|%|°c|(?:cm|m|ft|in|feet|met(?:er|re)s)(?![\\p{L} _])";
    private static final List<Amount> AMOUNTS = List.of(
            new Amount("(?:cms|cumecs?|m3/s)[-.·]days?", A_DAY, A_PERIOD, List.of()),
            new Amount("(?:cfs|cusecs?|ft3/s)[-.·]days?", CUBIC_FOOT * A_DAY, A_PERIOD, List.of()),
            new Amount("cms|cumecs?|mcs", 1, 1, List.of(1)),
            new Amount("cfs|cusecs?", CUBIC_FOOT, 1, List.of(1)),
            new Amount("kcfs", 1000 * CUBIC_FOOT, 1, List.of()),
            new Amount("mgd", 1e6 * US_GALLON, A_DAY, List.of()),
            new Amount("gpm", US_GALLON, 60, List.of()),
            new Amount(HM3, 1e6, A_PERIOD, PERIODS),
            new Amount(M3, 1, A_PERIOD, List.of(1)),
            new Amount("mc(?=/)", 1, A_PERIOD, List.of(1)),
            new Amount(FT3, CUBIC_FOOT, A_PERIOD, List.of(1)),
            new Amount("ac(?:re)?[ ._-]*f(?:ee|oo)?t|af", ACRE_FOOT, A_PERIOD, PERIODS),
            new Amount("mega[ ]?lit(?:er|re)s?|ml", 1000, A_PERIOD, List.of(A_DAY)),
            new Amount("lit(?:er|re|ro)s?|lts?|dm3|l(?=[/ ._·]*(?:per|p)?[ _]*[smhd])", 0.001, A_PERIOD, List.of(1)),
            new Amount("dam3", 1000, A_PERIOD, List.of()),
            new Amount("gigalit(?:er|re)s?|gl", 1e6, A_PERIOD, List.of()),
            new Amount("km3|bcm", 1e9, A_PERIOD, List.of()),
            new Amount("taf|kaf", 1000 * ACRE_FOOT, A_PERIOD, List.of()),
            new Amount("maf", 1e6 * ACRE_FOOT, A_PERIOD, List.of()),
            new Amount(NO_WATER, Double.NaN, A_PERIOD, List.of()));
    private static final List<Time> TIMES = List.of(
            new Time("se[ck](?:ond[eo]?s?|unde?)?|seg(?:undo)?|s", 1),
            new Time("min(?:ut[eo])?", 60),
            new Time("hour|hora|hr|h", 3600),
            new Time("day|dia|jour|tag|dag|d|(?<=/)j", A_DAY),
            new Time("week|semana|semaine|woche|uke|wk", A_WEEK),
            new Time("month|mes|mois|monat|mnd|mth|mon|mo", A_MONTH),
            new Time("year|ano|yr|(?<=/)(?:an|a|y)", 31_557_600));
    private static final String THOUSAND = "(?i)1[., ]?000s?|10 ?3|1e3|thousands?|milhares|milliers|(?<!in )miles";
    private static final String MILLION = "(?i)10 ?6|1e6|millions?|millones|milhoes";
    private static final String SCALE =
            THOUSAND + "|" + MILLION + "|100|0[.,]0*1|tenths|10 ?[2-9]|1e[2-9]|billions?|mil";
    private static final Pattern UNIT = Pattern.compile(
            "(?<![\\p{L}\\d])(?:(?<scale>" + SCALE + ")[ _x*]*(?:of |de )?)??(?:"
                    + AMOUNTS.stream().map(amount -> "(" + amount.pattern + ")").collect(Collectors.joining("|"))
                    + ")(?:[ _.·*-]*(?:/|per|por|par|pro|p)?[ _]*(?:"
                    + TIMES.stream().map(time -> "(" + time.pattern + ")").collect(Collectors.joining("|"))
                    + ")(?: ?[-−]1)?)?(?<more>[ _.·]*(?:(?:/|per )? ?(?:km ?[-−]?2|ha|mi2)|[x*] ?10+)|/\\p{L}+\\d?)?"
                    + "(?![\\p{L}\\d])",
            Pattern.CASE_INSENSITIVE);

    /** Spellings that are a unit wherever they stand. Others, such as "af" or "m", are also words and initials. */
    private static final Pattern UNMISTAKABLE = Pattern.compile(
            "(?i).*(cubic|cub[io]|acre|ac.?ft|lit(er|re|ro).*(/|per|por)|[ag]alit|cfs|cms|cumec|cusec|mcm|mgd|gpm|lps|mld"
                    + "|wh|mw.?me|hm3|mm3|km3|ft ?3|m ?3.+|.m ?3|(l|lt|lts|mm|af|mc)[/_ .]+\\p{L}|[-−]1).*");

    /** Where a unit is joined to the word before it, as in "FlowCFS". */
    private static final Pattern JOINED = Pattern.compile(
            "(?<=\\p{Ll})(?=CFS|Cfs|CMS|Cms|M3[Ss/]|ML)|(?i:(?<=^q|flow|discharge|value)(?=cfs|cms|m3|lps))");

    private static final Pattern SCALED = Pattern.compile("(?i)(?:.*(?:\\b(?:in|em|en|x)|×)\\W*|(?:.*[(\\[])?\\W*"
            + "(?![\\d., ]+\\W*$))(" + SCALE + ")\\b(?: of| de)?(.*)"); // A bare "(103)" is a station's number.
    private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]");
    private static final String RATE =
            "(?i).*\\p{L}\\d? ?(/| per ) ?(s|sec(ond)?|min|h(our)?|d(ay)?|week|month|y(ea)?r)(/.*)?";
    private static final Pattern DECLARED = Pattern.compile(
            "(?i)\\W*(?:units?|unidad(?:e|es)?|unite|einheit|enhet)(?:[ _]of[ _]measure(?:ment)?| de medida)? *[:=;,\t]+ *(.+)");

    /** A unit, and the text that is left without it. */
    record Found(FlowUnit unit, String rest) {}

    private UnitText() {}

    /** The unit that is the whole text, with or without brackets. */
    public static Optional<FlowUnit> exact(String text) {
        Matcher unit = UNIT.matcher(normal(text).replaceAll("^[(\\[ ]+|[)\\]. ]+$", ""));
        return unit.matches() ? Optional.of(unit(unit)) : Optional.empty();
    }

    /** For a text that is known to be a unit, even if it is none that is known. */
    public static Optional<FlowUnit> stated(String text) {
        boolean worded = text.codePoints().anyMatch(c -> Character.isLetter(c) || c == '%');
        Optional<FlowUnit> known = exact(text).or(() -> inTitle(text).map(Found::unit));
        return worded ? known.or(() -> Optional.of(FlowUnit.unknown(text))) : Optional.empty();
    }

    static Optional<Found> inTitle(String title) {
        String text = JOINED.matcher(normal(title)).replaceFirst(" ");
        for (Matcher brackets = BRACKETS.matcher(text); brackets.find(); ) {
            String inside = brackets.group(1);
            Optional<FlowUnit> unit = exact(inside);
            if (unit.isPresent() || (!UNIT.matcher(inside).find() && inside.matches(RATE))) {
                String rest = text.replace(brackets.group(), " ");
                return Optional.of(new Found(unit.orElse(FlowUnit.unknown(inside)), rest));
            }
        }
        for (Matcher unit = UNIT.matcher(text); unit.find(); ) {
            String start = text.substring(0, unit.start());
            String end = text.substring(unit.end());
            boolean measured = Vocabulary.FLOW.isIn(start) || Vocabulary.OTHER_QUANTITY.isIn(start);
            // An underscore or its case sets a suffix off from a name: NAT_AF and "Folsom AF", but not "Rio Taf".
            boolean setOff =
                    start.endsWith("_") || (unit.start() > 0 && unit.group().matches("(?i:af)|mm|.AF|ML"));
            boolean last = Vocabulary.words(end).isEmpty() && unit.group().length() > 1;
            if (UNMISTAKABLE.matcher(unit.group()).matches() || (last && (measured || setOff))) {
                return Optional.of(new Found(unit(unit), start + " " + end));
            }
        }
        return Optional.empty();
    }

    /** The units that a title or a comment gives for the flows. "Capacity: 1200 hm3" gives none. */
    public static List<FlowUnit> inComment(String comment) {
        String text = normal(comment);
        Matcher declared = DECLARED.matcher(text);
        if (declared.matches()) {
            return stated(declared.group(1)).stream().toList();
        }
        boolean ofFlows = Vocabulary.FLOW.isIn(text);
        List<FlowUnit> units = new ArrayList<>();
        for (Matcher unit = UNIT.matcher(text); unit.find(); ) {
            String before = text.substring(0, unit.start());
            String quantity = Vocabulary.words(before.substring(before.lastIndexOf(';') + 1)).stream()
                    .filter(word -> Vocabulary.FLOW.has(word) || Vocabulary.OTHER_QUANTITY.has(word))
                    .reduce("", (earlier, later) -> later);
            boolean ofOther = Vocabulary.OTHER_QUANTITY.isIn(ofFlows ? quantity : text);
            boolean figure = before.matches("(.*[^\\d])?(?!(19|20)\\d\\d\\D)\\d+ ?|.*from the original.*")
                    || (unit.group("scale") != null && before.matches(".*[:\\d] ?"));
            boolean announced = ofFlows
                    && (before.matches("(?i).*([(\\[]|\\b(in|em|en) )") || unit.end() == text.length())
                    && !before.matches(".*[-/:]")
                    && !text.substring(unit.end()).matches("[-/:].*| ?\\p{L}.*")
                    && !unit.group().matches("(?i)m|in|%|(m|mm)/\\p{L}+.*");
            boolean dateFormat = unit.group().matches("(?i)mm/(dd|yy|aa).*");
            boolean unmistakable = UNMISTAKABLE.matcher(unit.group()).matches();
            if (!ofOther && !figure && !dateFormat && (announced || unmistakable)) {
                units.add(unit(unit));
            }
        }
        return units;
    }

    /** Such as "Values in thousands", which changes a unit that is stated elsewhere. */
    public static boolean statesScale(String text) {
        boolean ofFlows = Vocabulary.FLOW.isIn(text) || !Vocabulary.OTHER_QUANTITY.isIn(text);
        return ofFlows && SCALED.matcher(normal(text)).matches();
    }

    /** The unit under a text that {@link #statesScale}, unless that speaks of another unit or of something else. */
    public static Optional<FlowUnit> scaled(FlowUnit unit, String text) {
        Matcher scale = SCALED.matcher(normal(text));
        String rest = scale.matches() ? scale.group(2) : text;
        boolean own = rest.matches("\\W*") || exact(rest).filter(unit::sameAs).isPresent();
        return own ? stated(scale.group(1) + " " + unit.label()).map(FlowUnit::unusual) : Optional.empty();
    }

    /** The groups of {@link #UNIT} are the scale, then each amount, then each time. */
    private static FlowUnit unit(Matcher match) {
        int at = 0;
        while (match.group(2 + at) == null) {
            at++;
        }
        Amount amount = AMOUNTS.get(at);
        int seconds = amount.seconds;
        for (int time = 0; time < TIMES.size(); time++) {
            seconds = match.group(2 + AMOUNTS.size() + time) != null ? TIMES.get(time).seconds : seconds;
        }
        // "cfs-hour" is a volume.
        boolean twice = amount.seconds != A_PERIOD && match.end(2 + at) < match.end();
        String scale = match.group("scale");
        double factor = scale == null ? 1 : scale.matches(THOUSAND) ? 1e3 : scale.matches(MILLION) ? 1e6 : 0;
        boolean usual = factor == 1 && amount.usual.contains(seconds);
        FlowUnit unit = new FlowUnit(match.group(), factor * amount.cubicMetres, seconds, usual);
        return twice || factor == 0 || match.group("more") != null ? FlowUnit.unknown(match.group()) : unit;
    }

    /** A raised 3 often arrives damaged, after a change of encoding. */
    private static String normal(String text) {
        String start = text.substring(0, Math.min(text.length(), LONGEST_TEXT)).replace("Â³", "3");
        return Vocabulary.plain(start).replaceAll("\\^|\\*\\*|[{}]", "").replaceAll("m[\uFFFD?]/", "m3/");
    }
}
