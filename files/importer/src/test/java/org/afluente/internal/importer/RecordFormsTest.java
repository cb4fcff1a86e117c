package org.afluente.internal.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One made-up river, from 2001 to 2004, in many forms. */
class RecordFormsTest {
    private static final LocalDate FIRST = LocalDate.of(2001, 1, 1);
    private static final Pattern FIELD = Pattern.compile("\\{([^}]*)}");
    private static final String MONTH_NAMES = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";

    @TempDir
    Path scratch;

    /** The same on every day of a month. */
    private static double flow(LocalDate date) {
        int month = 12 * (date.getYear() - 2001) + date.getMonthValue();
        return 40.5 + month * month * 31 % 89;
    }

    /** {Q} is the flow, {Q/x} the flow divided by x, {V/x} the month's volume in x m3, and any other field a date pattern. */
    private static String row(String template, LocalDate date) {
        return FIELD.matcher(template).replaceAll(field -> {
            String name = field.group(1);
            if (name.matches("[QV](/.*)?")) {
                double amount = name.startsWith("V") ? flow(date) * date.lengthOfMonth() * 86_400 : flow(date);
                return String.format(
                        Locale.ROOT,
                        "%.7f",
                        name.length() == 1 ? amount : amount / Double.parseDouble(name.substring(2)));
            }
            return switch (name) {
                case "wy" -> "" + date.plusMonths(3).getYear();
                case "days" -> "" + date.lengthOfMonth();
                case "n" -> "" + (12 * (date.getYear() - 2001) + date.getMonthValue());
                case "flag" -> "" + date.getMonthValue() % 3;
                default -> DateTimeFormatter.ofPattern(name, Locale.US).format(date);
            };
        });
    }

    private static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(at -> row.apply(at) + "\n").collect(Collectors.joining());
    }

    private static String months(String template) {
        return rows(48, month -> row(template, FIRST.plusMonths(month)));
    }

    private static String days(String template) {
        return rows(1461, day -> row(template, FIRST.plusDays(day)));
    }

    /** A row per year, from {@code first}: {@code start}, then {@code cell} for each month. */
    private static String years(LocalDate first, int count, String start, String cell) {
        return rows(
                count,
                year -> row(start, first.plusYears(year))
                        + rows(12, month -> row(cell, first.plusMonths(12L * year + month)))
                                .replace("\n", ""));
    }

    private static String numbered(String title, int count) {
        return rows(count, at -> title.formatted(at + 1)).replace("\n", "");
    }

    private static String dayCells(LocalDate month, String cell, String none) {
        return rows(31, day -> day < month.lengthOfMonth() ? row(cell, month) : none)
                .replace("\n", "");
    }

    private static String hidroWeb(Function<LocalDate, String> rowsOfMonth) {
        return "//Sistema\n//NivelConsistencia: 1 = Bruto, 2 = Consistido\n\n//EstacaoCodigo;NivelConsistencia;Data;Hora;MediaDiaria;Media"
                + numbered(";Vazao%02d", 31) + "\n"
                + rows(48, month -> rowsOfMonth.apply(FIRST.plusMonths(47 - month)))
                        .replace('.', ',');
    }

    static Stream<Arguments> forms() {
        String iso = "{uuuu-MM-dd}";
        LocalDate october = LocalDate.of(2000, 10, 1);
        String usgs = "# Gage height, feet\nagency_cd\tsite_no\tdatetime\t%s\n5s\t15s\t20d\t14n\n";
        return Stream.of(
                form(
                        "German",
                        "Datum;Abfluss [m³/s];Wasserstand [cm];Status\n"
                                + days("{dd.MM.uuuu};{Q};{n};{flag}").replaceAll("(\\d)\\.(\\d{7})", "$1,$2")),
                form("French litres", "Date (TU);Débit (l/s);Qualité\n" + days("{dd/MM/uuuu};{Q/0.001};{flag}")),
                form(
                        "megalitres in a comment",
                        "# Discharge (ML/day)\n" + "Date,Mean\n" + days(iso + ",{Q/0.01157407407407}")),
                form(
                        "unit in a footer",
                        "date,Alto\n" + months(iso + ",{Q/0.028316846592}")
                                + "\nFlows are in cubic feet per second.\n"),
                form("unit as a column", "date,value,unit\n" + months(iso + ",{Q/0.001},L/s")),
                form("row of units", "date,Alto\nYYYY-MM-DD,ft3/s\n" + months(iso + ",{Q/0.028316846592}")),
                form("row of units above", "Unit,l/s\ndate,Alto\n" + months(iso + ",{Q/0.001}")),
                form("hm3 a month", "fecha;Aportación (hm³)\n" + months("{MM/uuuu};{V/1e6}")),
                form(
                        "acre-feet, dated by the month's end",
                        "date,inflow_af\n" + months("{uuuu-MM}-{days},{V/1233.48183754752}")),
                form("acre-feet a day", "date,flow (acre-ft)\n" + days(iso + ",{Q/0.0142764101568}")),
                form(
                        "a capacity is no unit",
                        "Capacity: 1200 hm3, 300 MW\nStorage (hm3): 950\nDates are dd/mm/yyyy\ndate,flow\n"
                                + months(iso + ",{Q}")),
                form(
                        "statistics beside the mean",
                        "date,Qmin,Qmean,Qmax,count\n" + months(iso + ",{Q/2},{Q},{Q/0.5},{days}")),
                form("bare statistics", "date,min,mean,max\n" + months(iso + ",{Q/2},{Q},{Q/0.5}")),
                form(
                        "helpers in an unknown language",
                        "rivi,pvm,v,kk,pituus,Kemi\n" + months("{n}," + iso + ",{uuuu},{M},{days},{Q}")),
                form("date parts in an unknown language", "ev;honap;Tisza\n" + months("{uuuu};{M};{Q}")),
                form("a database's id", "id,date,flow\n" + months("{n}," + iso + ",{Q}")),
                form(
                        "a flag by its plant's name",
                        "date,Alto,Alto_flag,Alto level (m)\n" + months(iso + ",{Q},{flag},{Q/9}")),
                form("a suffix after a space", "date,Folsom AF\n" + months(iso + ",{V/1233.48183754752}")),
                form("a unit after each value", "date,H,unit,Q,unit\n" + months(iso + ",{Q/9},m,{Q/0.001},l/s")),
                form(
                        "a unit in a label",
                        "date,variable,value\n"
                                + months(iso + ",Stage (ft),{Q/9}\n" + iso + ",Discharge (cfs),{Q/0.028316846592}")),
                form(
                        "rows of statistics",
                        "date,statistic,value\n" + months(iso + ",max,{Q/0.5}\n" + iso + ",mean,{Q}")),
                form(
                        "a legend",
                        "# PARAM 1: level. PARAM 2: discharge\ndate,PARAM,value,SYM\n"
                                + months(iso + ",1,{Q/9},\n" + iso + ",2,{Q},")),
                form(
                        "ZRXP's unit and code",
                        "#CUNITl/s|*|RINVAL-5|*|\n"
                                + days("{uuuuMMdd}120000 {Q/0.001}").replaceAll("(12120000) .*", "$1 -5")),
                form(
                        "days that do not exist",
                        "date,flow\n"
                                + days(iso + ",{Q}").replace("2003-03-01", "2003-02-29,\n2003-02-30,-999\n2003-03-01")),
                form(
                        "a table of levels below",
                        "date,flow\n" + months(iso + ",{Q}") + "\ndate,level (m)\n" + months(iso + ",{Q/9}")),
                form(
                        "a table of monthly means above",
                        "month,mean\n" + months("{uuuu-MM},{Q/2}") + "\ndate,flow\n" + days(iso + ",{Q}")),
                form(
                        "volumes below, in their own unit",
                        "date,flow\n" + months(iso + ",{Q}")
                                + "\nYearly inflow (hm3)\nyear,sum\n2001,7\n2002,8\n2003,9\n"),
                form(
                        "a unit before its value",
                        "date,flow_unit,flow,volume,volume_unit\n" + months(iso + ",l/s,{Q/0.001},{Q/9},hm3")),
                form(
                        "a unit in a footer of details",
                        "date,flow\n" + months(iso + ",{Q/0.001}")
                                + "\nUnit,l/s\nLatitude,1.5\nLongitude,2.5\nArea,80\n"),
                form("a legend of good and bad", "# QC: 1 = good, 4 = bad\ndate,flow,QC\n" + months(iso + ",{Q},1")),
                form(
                        "a legend of codes",
                        "# code 1: level\n# code 2: discharge\ndate,code,value\n"
                                + months(iso + ",1,{Q/9}\n" + iso + ",2,{Q}")),
                form(
                        "names and remarks that sound bad",
                        "river,date,flow,remark\n" + months("Bad River," + iso + ",{Q},missing days estimated")),
                form(
                        "floods above, in their own unit",
                        "Largest floods, in cfs\ndate,peak\n1961-03-04,900\n1975-02-01,800\n1983-01-09,700\n\ndate,flow\n"
                                + months(iso + ",{Q}")),
                form(
                        "a chosen label's unit",
                        "--where 'variable=Inflow (l/s)'",
                        "date,variable,value\n"
                                + months(iso + ",Inflow (l/s),{Q/0.001}\n" + iso + ",Discharge (cfs),{Q}")),
                form(
                        "blocks of flows and of rain",
                        "Discharge\nyear," + MONTH_NAMES + "\n" + years(FIRST, 4, "{uuuu}", ",{Q}") + "Rainfall\n"
                                + years(FIRST, 4, "{uuuu}", ",{Q/2}")),
                form(
                        "percentiles below",
                        "date,flow\n" + months(iso + ",{Q}") + "\nPercentile,Flow (cfs)\n5,100\n50,3000\n"),
                form("day of the year", "year,doy,flow\n" + days("{uuuu},{D},{Q}")),
                form("spaces without a header", days("01013500 {uuuu MM dd}  {Q} A")),
                form("spaces, a time and a unit", "# date flow (l/s)\n" + days(iso + " 09:00 {Q/0.001}")),
                form("packed dates without a header", months("{uuuuMMdd}\t{Q}")),
                form("R's write.table", "\"Alto\"\n" + months("\"{MMM uuuu}\" {Q}")),
                form(
                        "a time column",
                        "date,time,flow\n" + days(iso + ",07:00,{Q/2}\n" + iso + ",17:00,{Q/0.66666666667}")),
                form(
                        "an hour column",
                        "year,month,day,hour,flow\n" + days("{uuuu,M,d},0,{Q/2}\n{uuuu,M,d},12,{Q/0.66666666667}")),
                form(
                        "AM and PM",
                        "Date/Time,flow\n" + days("{M/d/uuuu} 6:00 AM,{Q/2}\n{M/d/uuuu} 6:00 PM,{Q/0.66666666667}")),
                form(
                        "a year only on its first row",
                        "year,month,flow\n" + months("{uuuu},{MMM},{Q}").replaceAll("(?m)^\\d+(?!,Jan|\\d)", "")),
                form(
                        "a total that sums the years too",
                        "plant,year," + MONTH_NAMES + "\n" + years(FIRST, 4, "Alto,{uuuu}", ",{Q}") + "Total,24042"
                                + ",1".repeat(12)),
                form("years without a header", years(FIRST, 4, "{uuuu}", " {Q}")),
                form(
                        "French months",
                        "Année;janv.;févr.;mars;avr.;mai;juin;juil.;août;sept.;oct.;nov.;déc.;Moyenne\n"
                                + years(FIRST, 4, "{uuuu}", ";{Q}") + "Moyenne" + ";1".repeat(12)),
                form(
                        "years as columns",
                        "month,2001,2002,2003,2004\n"
                                + rows(
                                        12,
                                        month -> (month + 1)
                                                + rows(4, year -> row(",{Q}", FIRST.plusMonths(12L * year + month)))
                                                        .replace("\n", ""))),
                form(
                        "dates as columns",
                        "plant" + months(",{uuuu-MM}").replace("\n", "") + "\nAlto"
                                + months(",{Q}").replace("\n", "")),
                form(
                        "days as columns",
                        "YEAR,MONTH,NO_DAYS" + numbered(",FLOW%d", 31) + "\n"
                                + rows(
                                        48,
                                        month -> row("{uuuu,M},{days}", FIRST.plusMonths(month))
                                                + dayCells(FIRST.plusMonths(month), ",{Q}", ","))),
                form(
                        "days as rows under months",
                        "year,day," + MONTH_NAMES + "\n"
                                + rows(31, day -> years(FIRST, 4, "{uuuu}," + (day + 1), ",{Q}"))
                                        .lines()
                                        .filter(line -> !line.matches("\\d+,(29|30|31),.*"))
                                        .collect(Collectors.joining("\n"))),
                form(
                        "years written 2000/01",
                        "Año;Oct;Nov;Dic;Ene;Feb;Mar;Abr;May;Jun;Jul;Ago;Sep\n"
                                + years(october, 5, "{uuuu}/0{wy}", ";{Q}").replace("/0200", "/0")),
                form(
                        "Roman months",
                        "--year-named-by end",
                        "Rok;XI;XII;I;II;III;IV;V;VI;VII;VIII;IX;X\n"
                                + years(october.plusMonths(1), 5, "{wy}", ";{Q}")),
                form(
                        "water year and month",
                        "--year-starts oct --year-named-by end",
                        "WY,month,flow\n" + months("{wy},{M},{Q}")),
                form(
                        "48 weeks as rows",
                        "--year-starts jan",
                        "año,semana,caudal\n"
                                + rows(
                                        192,
                                        week -> row("{uuuu}," + (week % 48 + 1) + ",{Q}", FIRST.plusMonths(week / 4)))),
                form("a chosen version", "--columns Q_obs", "date,Q_sim,Q_obs\n" + months(iso + ",{Q/2},{Q}")),
                form("a chosen position", "--columns 3", months(iso + ",{Q/2},{Q}")),
                form(
                        "a given unit",
                        "--unit m3/day",
                        "date,flow (m3/day)\n" + months(iso + ",{Q/0.00001157407407407}")),
                form(
                        "a declared code",
                        "# Missing values: -5\ndate,flow\n" + days(iso + ",{Q}").replaceAll("(-1[23]),.*", "$1,-5")),
                form(
                        "given codes",
                        "--missing M --missing 9999",
                        "date,flow\n"
                                + days(iso + ",{Q}")
                                        .replaceAll("(-12),.*", "$1,M")
                                        .replaceAll("(-13),.*", "$1,9999.0")),
                form(
                        "GRDC with a calculated flow",
                        "# Unit of measure: m\uFFFD/s\nYYYY-MM-DD;hh:mm; Original; Calculated; Flag\n"
                                + months("{uuuu-MM}-00;--:--; {Q}; {Q/2}; 100")
                                        .replaceAll("(2002.*--); (.*); .*;", "$1; -999.000; $2;")),
                form(
                        "USGS with several series",
                        usgs.formatted(
                                        "7_00065_00003\t7_00065_00003_cd\t8_00060_00001\t8_00060_00003\t8_00060_00003_cd")
                                + days("USGS\t01234500\t" + iso + "\t3.1\tA\t9\t{Q/0.028316846592}\tA:e")
                                        .replaceAll("(-12\t3.1\tA\t9\t).*", "$1Eqp\tP")),
                form(
                        "USGS monthly statistics",
                        "agency_cd\tsite_no\tparameter_cd\tts_id\tyear_nu\tmonth_nu\tmean_va\n5s\t15s\t5s\t3n\t4s\t2s\t12n\n"
                                + months("USGS\t01234500\t00060\t8\t{uuuu}\t{M}\t{Q/0.028316846592}")),
                form(
                        "HidroWeb at two levels",
                        hidroWeb(month -> row("7;1;{dd/MM/uuuu};;1;{Q/2}", month)
                                + dayCells(month, ";{Q/2}", ";")
                                + row("\n7;2;{dd/MM/uuuu};;1;{Q}", month)
                                + dayCells(month, ";{Q}", ";"))),
                form(
                        "HidroWeb without means",
                        hidroWeb(month -> row("7;1;{dd/MM/uuuu};;1;", month)
                                + dayCells(month, ";{Q}", ";")
                                + row("\n7;2;{dd/MM/uuuu};;1;", month))));
    }

    private static Arguments form(String name, String text) {
        return form(name, "", text);
    }

    private static Arguments form(String name, String flags, String text) {
        return arguments(name, flags, text);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void everyFormGivesTheRiver(String name, String flags, String text) throws IOException {
        TestRecord record = TestRecord.read(flags, write("flows.txt", text));

        assertThat(record.plants()).as(name).hasSize(1);
        assertRiver(record, 0, 1);
    }

    static Stream<Arguments> twoPlants() {
        String iso = "{uuuu-MM-dd}";
        String usgs = "#\nagency_cd\tsite_no\tdatetime\t%s\n5s\t15s\t20d\t14n\n";
        return Stream.of(
                form(
                        "names over blocks",
                        "Alto\ndate,flow\n" + months(iso + ",{Q}") + "\nBaixo\ndate,flow\n" + months(iso + ",{Q/0.5}")),
                form(
                        "names over blocks of years",
                        "year," + MONTH_NAMES + "\nAlto\n" + years(FIRST, 4, "{uuuu}", ",{Q}") + "Mean"
                                + ",1".repeat(12) + "\nBaixo\n" + years(FIRST, 4, "{uuuu}", ",{Q/0.5}")),
                form(
                        "names above the header",
                        ",Alto,,Baixo,\ndate,flow,flag,flow,flag\n" + months(iso + ",{Q},1,{Q/0.5},1")),
                form(
                        "quantities below the header",
                        "date,Alto,,Baixo,\n,level,flow,level,flow\n" + months(iso + ",{Q/9},{Q},{Q/9},{Q/0.5}")),
                form("pandas' levels", "plant,Alto,Baixo\nunit,m3/s,l/s\ndate,,\n" + months(iso + ",{Q},{Q/0.0005}")),
                form(
                        "details below the header",
                        "date,Alto,Baixo\nLatitude,-20.5,-21.5\n" + months(iso + ",{Q},{Q/0.5}")),
                form(
                        "units in the titles",
                        "date,Alto (l/s),Baixo [cfs]\n" + months(iso + ",{Q/0.001},{Q/0.014158423296}")),
                form(
                        "a unit for each plant",
                        "date,Alto unit,Alto,Baixo unit,Baixo\n" + months(iso + ",l/s,{Q/0.001},m3/s,{Q/0.5}")),
                form(
                        "JADE with blank rows",
                        "CATCHMENT,,Alto,Baixo\n\nREGION,,NI,SI\n\nYEAR,MONTH\n" + months("{uuuu,M},{Q},{Q/0.5}")),
                form(
                        "a count beside the plants",
                        "date,Alto,Baixo,Count\n"
                                + rows(48, at -> row(iso + ",{Q},{Q/0.5},", FIRST.plusMonths(at)) + at * 7 % 31)),
                form(
                        "JADE with its columns turned",
                        "Baixo,Alto,,CATCHMENT\n,,MONTH,YEAR\n" + months("{Q/0.5},{Q},{M,uuuu}")),
                form(
                        "a column of rivers",
                        "river,date,flow\n" + months("Alto," + iso + ",{Q}\nBaixo," + iso + ",{Q/0.5}")),
                form("a long table without a header", months("Alto;" + iso + ";{Q}\nBaixo;" + iso + ";{Q/0.5}")),
                form(
                        "a chosen column of names",
                        "--columns joki,flow",
                        "joki,date,flow\n" + months("Alto," + iso + ",{Q}\nBaixo," + iso + ",{Q/0.5}")),
                form(
                        "ONS's reservoirs",
                        "--columns val_vazaonatural",
                        "nom_bacia;nom_reservatorio;din_instante;val_nivelmontante;val_vazaoafluente;val_vazaonatural\n"
                                + months("X;Alto;" + iso + ";700.5;1;{Q}\nX;Baixo;" + iso + ";600.5;1;{Q/0.5}")),
                form(
                        "USGS's sites",
                        usgs.formatted("8_00060_00003")
                                + months("USGS\t1\t" + iso + "\t{Q/0.028316846592}")
                                + usgs.formatted("5_00010_00003\t9_00060_00003")
                                + months("USGS\t2\t" + iso + "\t11\t{Q/0.014158423296}")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("twoPlants")
    void twoPlantsStayApart(String name, String flags, String text) throws IOException {
        TestRecord record = TestRecord.read(flags, write("flows.txt", text));

        assertThat(String.join(", ", record.labels())).as(name).isIn("Alto (1), Baixo (2)", "1 (1), 2 (2)");
        assertRiver(record, 0, 1);
        assertRiver(record, 1, 2);
    }

    static Stream<Arguments> questions() {
        String plain = months("{uuuu-MM-dd},{Q}");
        String two = months("{uuuu-MM-dd},{Q},{Q/2}");
        return Stream.of(
                arguments("date,flow (mm/day)\n" + plain, "the unit \"mm/day\"", "--unit keep"),
                arguments("date,Alto\n,GWh\n" + plain, "the unit \"GWh\"", "--unit keep"),
                arguments("date,Alto\n,(barrels)\n" + plain, "the unit \"(barrels)\"", "--unit keep"),
                arguments("date,q (l/s/km2)\n" + plain, "the unit \"l/s/km2\"", "--unit keep"),
                arguments("Inflow in thousand acre-feet\ndate,Alto\n" + plain, "thousand acre-feet", "--unit keep"),
                arguments("date,flow\n" + plain.replace("2001-01-01", "#REF!"), "row 2", "YYYY-MM-DD"),
                arguments("date,flow_kcfs\n" + plain, "the unit \"kcfs\"", "--unit kcfs"),
                arguments("# From cfs to m3/s\ndate,Alto\n" + plain, "several units", "--unit"),
                arguments("date,Alto (cfs),Baixo\n" + two, "differs in its title or unit", "--columns 'Alto (cfs)'"),
                arguments("date,Q_obs,Q_sim\n" + two, "flow of one station", "--columns Q_obs"),
                arguments("date,Alto raw,Alto corrected\n" + two, "flow of one station", "--columns 'Alto raw'"),
                arguments("date,Kemi,Laatu\n" + months("{uuuu-MM-dd},{Q},{flag}"), "\"Laatu\"", "--columns Kemi"),
                arguments("date,Alto\n" + plain + "\ndate,Baixo\n" + plain, "and so could another table", "--history"),
                arguments(
                        "date,variable,value\n" + months("{uuuu-MM-dd},level,{Q}"),
                        "\"level\"",
                        "--where variable=level"),
                arguments(
                        "date,flow\n" + rows(40, month -> FIRST.minusMonths(40 - month) + ",9") + plain
                                + "\nProvisional\ndate,Q,code\n2005-01-01,5,1\n2005-02-01,6,1\n2005-03-01,7,1\n",
                        "could be the record",
                        "Join them"),
                arguments("date,Furnas flow,Long Lake\n" + two, "\"Long Lake\" differs", "'Furnas flow,Long Lake'"),
                arguments("# Unit: 0.1 m3/s\ndate,flow\n" + plain, "0.1 m3/s", "--unit"),
                arguments(two, "no header", "--columns 'column 2,column 3'"),
                arguments("date,level\n" + plain, "no column is titled as a flow", "--columns level"),
                arguments(
                        "joki,date,flow\n" + months("A,{uuuu-MM-dd},{Q}\nB,{uuuu-MM-dd},{Q/2}"),
                        "row 2 and row 3",
                        "--columns joki,flow"),
                arguments(
                        "date,flow\n" + plain.replaceAll("(-03-01),.*", "$1,-1234"),
                        "-1234 4 times",
                        "--missing -1234"),
                arguments("date,flow\n" + plain.replaceAll("(-03-01),.*", "$1,9999"), "9999 4 times", "--missing none"),
                arguments(
                        "date,flow\n" + plain.replaceAll("(-03-01),.*", "$1,it's dry"),
                        "row 4",
                        "--missing 'it'\\''s dry'"),
                arguments(
                        "water_year,month,flow\n" + months("{wy},{M},{Q}"), "start in October", "--year-named-by end"),
                arguments("year,month,flow\n" + months("{wy},{M},{Q}"), "start in October", "--year-named-by end"),
                arguments(
                        "water year," + MONTH_NAMES + "\n" + years(FIRST, 4, "{uuuu}", ",{Q}"),
                        "are water years",
                        "--year-starts"),
                arguments(
                        "date,flow\n" + plain.replace("2003-01-01", "gauge moved\n2003-01-01"),
                        "\"gauge moved\" is not a date",
                        "# "),
                arguments(
                        "date,flow\n" + plain.replace("2004-12", "2004-13"),
                        "\"2004-13-01\" is not a date",
                        "YYYY-MM-DD"),
                arguments("date,flow\n" + plain.replace('.', ','), "3 cells and the header has 2", "semicolons"),
                arguments(
                        "date A B\n" + two.replace(',', ' ').replaceAll("(2002-02-01) \\S+", "$1"),
                        "row 15",
                        "write NA"),
                arguments("date,flow\n" + months("{MMM/uu},{Q}"), "\"Jan/01\" is not a date", "four-digit year"),
                arguments(
                        "EstacaoCodigo;NivelConsistencia;Data;Media;Cota01\n7;1;01/01/2001;3;3\n",
                        "water levels",
                        "vazoes"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("questions")
    void whatIsOpenIsAskedWithItsFlag(String text, String cause, String fix) throws IOException {
        Path file = write("flows.txt", text);

        assertThatThrownBy(() -> TestRecord.read("", file))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(cause, fix);
    }

    static Stream<Arguments> settledByTheirFlag() {
        String iso = "{uuuu-MM-dd}";
        String flagged = "date,flow,mark\n" + days(iso + ",{Q},1");
        return Stream.of(
                arguments(
                        "date,flow,mark\n" + days(iso + ",{Q},ok").replaceAll("(-12),.*", "$1,70,bad"),
                        "not to be used"),
                arguments("# mark 7: do not use\n" + flagged.replaceAll("(-12),.*", "$1,70,7"), "not to be used"),
                arguments(flagged.replaceAll("(-12),.*", "$1,0,7"), "48 values whose \"mark\" is \"7\""),
                arguments("date,param,value\n" + months(iso + ",A,{Q}\n" + iso + ",B,{Q/2}"), "what each row measures"),
                arguments("date,Alto,Korkeus\n" + months(iso + ",{Q},9{uu}.{MM}"), "varies little"),
                arguments("date,Alto,Virtaus\n" + months(iso + ",{Q},{Q/0.028316846592}"), "in another unit"),
                arguments("date,Alto,Air Temp\n" + months(iso + ",{Q},{Q/3}"), "another quantity"),
                arguments("date,Alto,Peak\n" + months(iso + ",{Q},{Q/3}"), "like a river's"),
                arguments("date,Caudal,Nalon,Narcea\n" + months(iso + ",{Q},{Q/3},{Q/2}"), "rivers as well"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("settledByTheirFlag")
    void theSuggestedFlagGivesTheRiver(String text, String cause) throws IOException {
        Path file = write("flows.txt", text);

        InputException refusal = assertThrows(InputException.class, () -> TestRecord.read("", file));
        TestRecord record = TestRecord.read(TestRecord.suggestion(refusal), file);

        assertThat(refusal).hasMessageContaining(cause);
        assertThat(record.plants()).hasSize(1);
        assertRiver(record, 0, 1);
    }

    @Test
    void namesAreNeitherQuantitiesNorFlagsAndMayStateAUnit() throws IOException {
        String rows = months("Flow Creek,{uuuu-MM-dd},{Q},RIO SECO\nSnow Creek,{uuuu-MM-dd},{Q/0.5},RIO SECO");
        Path names = write("a.csv", "station,date,flow,code\n" + rows.replaceAll("(2002-08-01),[^,]*", "$1,"));
        Path blocks = write(
                "b.csv", "plant,date,flow\n" + months("A (m3/s),{uuuu-MM-dd},{Q}\nB (l/s),{uuuu-MM-dd},{Q/0.001}"));

        assertThat(TestRecord.read("", names).labels()).containsExactly("Flow Creek (1)", "Snow Creek (2)");
        assertThat(TestRecord.read("", names).flow(0, "2002-08")).isNaN();
        assertRiver(TestRecord.read("", blocks), 1, 1);
    }

    @Test
    void aSeriesThatIsNamedAsAPlantsLevelIsNoPlant() throws IOException {
        String rows = months("Alto flow,{uuuu-MM-dd},{Q}\nAlto level,{uuuu-MM-dd},{Q/7}");
        TestRecord record = TestRecord.read("", write("a.csv", "station,date,value\n" + rows));

        assertThat(record.labels()).containsExactly("Alto flow (1)");
        assertThat(record.notes()).contains("column-left-out", "Alto level");
    }

    @Test
    void aRiverIsNoSideColumnOfAnotherCreek() throws IOException {
        String titles = "date,Stage Creek (m3/s),Alto (m3/s),Mean Creek (m3/s)\n";
        Path file = write("a.csv", titles + months("{uuuu-MM-dd},{Q},{Q/0.5},{Q/0.2}"));

        assertThat(TestRecord.read("", file).labels()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Parameter: Reservoir storage     | true
            Monthly maximum discharge (m3/s) | true
            Discharge below the storage      | false
            Area: 210 km2                    | false
            Min, mean and max                | false
            """)
    void aFileThatSaysThatItHoldsSomethingElseIsWarnedOf(String comment, boolean warned) throws IOException {
        Path file = write("a.csv", "# " + comment + "\ndate,value\n" + months("{uuuu-MM-dd},{Q}"));

        assertThat(TestRecord.read("", file).notes().contains("unlike-flows")).isEqualTo(warned);
    }

    @Test
    void flowDaysAreAVolumeOfTheMonth() throws IOException {
        Path file = write("a.csv", "date,Alto (cumec-days)\n" + rows(48, month -> FIRST.plusMonths(month) + ",62"));

        assertThatThrownBy(() -> TestRecord.read("", file)).hasMessageContaining("--unit cumec-days");
        assertThat(TestRecord.read("--unit cumec-days", file).flow(0, "2002-01"))
                .isCloseTo(2, within(1e-12));
    }

    @Test
    void aBlockIsNamedByItsRiverAndNotByTheQuantityBelowThat() throws IOException {
        String block = "\nMean discharge (m3/s)\nYear,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"
                + rows(4, year -> 2001 + year + ",1,2,3,4,5,6,7,8,9,10,11," + (20 + year));
        Path file = write("a.csv", "Alder" + block + "Birch" + block);

        assertThat(TestRecord.read("", file).labels()).containsExactly("Alder (1)", "Birch (2)");
    }

    @Test
    void anEmptyCellThatIsFlaggedAsDryIsZeroAndTheUserMaySayOtherwise() throws IOException {
        String text = "# M = no record, D = dry\ndate,flow,qualifier\n" + months("{uuuu-MM-dd},{Q},");
        Path file =
                write("a.csv", text.replaceAll("(2002-08-01),.*", "$1,,D").replaceAll("(2002-09-01),.*", "$1,Dry,"));

        assertThat(TestRecord.read("", file).flow(0, "2002-08")).isZero();
        assertThat(TestRecord.read("", file).flow(0, "2002-09")).isZero();
        assertThat(TestRecord.read("--missing dry", file).flow(0, "2002-09")).isNaN();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-99", "-99.9", "-777", "-999.9", "-9999"})
    void aUsualCodeIsAGapEvenOnce(String code) throws IOException {
        TestRecord record = TestRecord.read(
                "",
                write("a.csv", "date,flow\n" + months("{uuuu-MM-dd},{Q}").replaceAll("(2002-03-01),.*", "$1," + code)));

        assertThat(record.flow(0, "2002-03")).isNaN();
        assertThat(record.notes()).contains("code " + code + " marks a gap");
    }

    @Test
    void realNegativeFlowsAndVouchedCodesStay() throws IOException {
        Path negative = write(
                "a.csv", "date,flow\n" + rows(48, month -> FIRST.plusMonths(month) + "," + (9 * (month % 24) - 99)));
        Path coded = write("b.csv", "date,flow\n" + months("{uuuu-MM-dd},{Q}").replaceAll("(-03-01),.*", "$1,-1234"));

        assertThat(TestRecord.read("", negative).flow(0, "2003-01")).isEqualTo(-99);
        assertThat(TestRecord.read("--missing none", coded).flow(0, "2002-03")).isEqualTo(-1234);
    }

    @Test
    void a53rdWeekInIsoYearsShowsIsoWeeks() throws IOException {
        String weeks = rows(
                209,
                week -> FIRST.plusWeeks(week).get(IsoFields.WEEK_BASED_YEAR) + ","
                        + FIRST.plusWeeks(week).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR) + "," + week);

        // January 2002 has six days of week 52 of the file, which starts on Monday 31 December, and four of week 56.
        assertThat(TestRecord.read("", write("a.csv", "år,uke,tilsig\n" + weeks))
                        .flow(0, "2002-01"))
                .isCloseTo((6 * 52 + 7 * (53 + 54 + 55) + 4 * 56) / 31.0, within(1e-12));
    }

    @Test
    void filesAreJoinedByTheirPlants() throws IOException {
        String baixo = days("Baixo,{uuuu-MM-dd},{Q/0.5}");
        int half = baixo.indexOf("Baixo,2003-01-15");
        Path alto = write("Alto.csv", "date,flow_cfs\n" + months("{uuuu-MM-dd},{Q/0.028316846592}"));
        Path early = write("early.csv", "plant,date,flow\n" + baixo.substring(0, half));
        Path late = write("late.csv", "plant,date,flow\n" + baixo.substring(half));
        Path other = write("other.csv", "date,Baixo\n" + months("{uuuu-MM-dd},{Q}"));

        TestRecord record = TestRecord.read("", late, alto, early);

        assertThat(record.labels()).containsExactly("Alto (1)", "Baixo (2)");
        assertRiver(record, 0, 1);
        assertRiver(record, 1, 2);
        assertThatThrownBy(() -> TestRecord.read("", early, other))
                .hasMessageContainingAll("early.csv", "other.csv", "two different values");
    }

    private static void assertRiver(TestRecord record, int plant, int times) {
        for (LocalDate month = FIRST; month.getYear() < 2005; month = month.plusMonths(1)) {
            assertThat(record.flow(plant, YearMonth.from(month).toString()))
                    .as("%s%n%s", month, record.notes())
                    .isCloseTo(times * flow(month), within(1e-5));
        }
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(scratch.resolve(name), text);
    }
}
