package org.afluente.internal.importer.meaning;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.afluente.internal.tables.text.TypedText;

/** The words of headings, by what they name. They are written without case or accents. */
public enum Vocabulary {
    DATE("date startdate data fecha datetime timestamp time period dininstante yearmonth mesano datum dato tidspunkt"
            + " dates datahora fechahora periodo zeitstempel zeitpunkt yyyymmdd datmedicao enadata 日付 年月日 日期"),
    TIME("time hour hora hhmm hhmmss heure zeit uhrzeit ora tid klokkeslett hr hh"),
    YEAR("year ano anio anno annee jahr ar aar jaar rok vuosi yr yyyy yy agno an isoyear 年"),
    WATER_YEAR("wateryear wy hydroyear hydrologicalyear hydrologicyear anohidrologico aniohidrologico anohidro"
            + " anneehydrologique abflussjahr hydrologischesjahr temporada"),
    MONTH("month mes mois monat mese maned manad maand miesiac kuukausi mon mo mm mnth 月"),
    WEEK("week semana semaine woche kw settimana uke uge vecka viikko wk sem isoweek weekofyear weekno weeknumber"),
    DAY("day dia jour tag giorno dag dzien paiva dd 日"),
    DAY_OF_YEAR("doy dayofyear yday jday julian julianday diajuliano"),
    FLOW("value values valor valeur wert verdi valore flow flows inflow inflows streamflow discharge runoff q vazao"
            + " vazoes vaz afluencia caudal caudales aporte aportes gasto debit debits abfluss durchfluss zufluss"
            + " portata vannføring vannforing tilsig vattenforing debiet afvoer virtaama przepływ prutok 流量 流入量"),
    /** What tells two versions of one flow apart. */
    VERSION("original calculated computed observed obs simulated sim modelled modeled raw corrected adjusted estimated"
            + " est filled infilled gapfilled measured natural naturalised naturalized incremental provisional final"
            + " regulated unregulated bruta bruto consistida consistido observada observado calculada calculado"
            + " simulada simulado corrigida corregido estimada estimado preenchida rellenado medido afluente"),
    MEAN("mean average avg media medio med moyen moyenne mittel mittelwert middel"),
    STATISTIC(
            "min max minimum maximum minimo maximo minima maxima maks total totals totais totales sum soma suma somme"
                    + " summe median mediana std stdev sd desvio cv variance percentile mlt annual anual count peak season quarter"),
    FLAG("flag flags quality qualite qualidade calidad qualitat kvalitet qualifier qualification qc qa status statut"
            + " estado grade symbol sym cd code codes codigo cod korrigert kontrollert approval approved validated"
            + " remark remarks note notes comment comments consistencia indicador method metodo id index"
            + " days dias jours tage ndays weekday lat latitude lon long longitude"),
    /** A flag that says not to trust its value. */
    UNUSABLE("bad invalid rejected erroneous faulty unusable missing"),
    /** The title of a column that says what each row measures. */
    QUANTITY("param parameter parametro parametre variable variavel element quantity measure grandeur statistic"),
    /** What a gauge measures besides the flow. */
    OTHER_QUANTITY("level stage height gageheight nivel cota altura hauteur niveau pegel wasserstand vannstand livello"
            + " rain rainfall precipitation precip prcp chuva lluvia precipitacao precipitacion pluie niederschlag"
            + " nedbør temperature temp temperatura temperatur evaporation evap pet spec snow swe storage capacity elevation"
            + " altitude area velocity conductivity turbidity outflow spill defluente vertida turbinada"),
    PLANT(
            "plant hydro station site gauge gage reservoir lake river creek catchment basin dam location usina posto estacao"
                    + " reservatorio rio bacia central embalse estacion cuenca presa planta barrage riviere stazione stasjon"
                    + " messstelle gewasser subsistema"),
    NUMBER("id no nr num number numero code codigo cod"),
    NAME("name nome nombre nom navn"),
    UNIT("unit units unidade unidad unidades unite einheit enhet unita uom"),
    /** Words that tell nothing about a column. */
    FILLER("of in per the de do da del al en em no val daily monthly weekly diaria diario mensal mensual semanal"
            + " journalier mensuel water data");

    static final Set<Vocabulary> CALENDAR = Set.of(DATE, TIME, YEAR, WATER_YEAR, MONTH, WEEK, DAY, DAY_OF_YEAR);

    static final Set<Vocabulary> SIDE = Set.of(STATISTIC, FLAG, QUANTITY, OTHER_QUANTITY);
    static final Set<Vocabulary> NEUTRAL = Set.of(FLOW, VERSION, MEAN, FILLER, UNIT);
    private static final Pattern MARKS = Pattern.compile("\\p{M}");
    private static final Pattern BOUNDARY = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

    private final String words;

    Vocabulary(String words) {
        this.words = " " + words + " ";
    }

    public boolean has(String word) {
        return words.contains(" " + word + " ");
    }

    /** Whether the whole title, less anything in brackets, is one of these words. */
    public boolean names(String title) {
        return rank(title) >= 0;
    }

    /** The columns that these words name, with that of the earliest word first. */
    public List<Integer> columns(List<String> header) {
        List<Integer> named = Lists.only(Lists.range(header.size()), at -> names(header.get(at)));
        Comparator<Integer> byWord = Comparator.comparingInt(column -> rank(header.get(column)));
        return named.stream().sorted(byWord).toList();
    }

    /** The first of {@link #columns}, or -1. */
    public int column(List<String> header) {
        return columns(header).stream().findFirst().orElse(-1);
    }

    public static boolean namesPartOfDate(String title) {
        return CALENDAR.stream().anyMatch(kind -> kind.names(title));
    }

    private int rank(String title) {
        int bracket = Math.max(title.indexOf('('), title.indexOf('['));
        return words.indexOf(" " + TypedText.key(bracket > 0 ? title.substring(0, bracket) : title) + " ");
    }

    public boolean isIn(List<String> text) {
        return Lists.any(text, this::has);
    }

    public boolean isIn(String text) {
        return isIn(words(text));
    }

    public static boolean isAnyOf(String word, Set<Vocabulary> kinds) {
        return Lists.any(kinds, kind -> kind.has(word));
    }

    /** Splits "VazaoMedia", "vazão_média" and "Vazão média" alike. */
    public static List<String> words(String text) {
        List<String> words = Lists.only(List.of(BOUNDARY.split(plain(text))), word -> !word.isEmpty());
        return Lists.map(words, word -> word.toLowerCase(Locale.ROOT));
    }

    /** Without accents, and with 3 for a raised 3. */
    static String plain(String text) {
        return MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
    }
}
