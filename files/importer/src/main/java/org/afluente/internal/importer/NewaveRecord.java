package org.afluente.internal.importer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.Notes;
import org.afluente.internal.model.InputException;
import org.afluente.internal.tables.table.Tables;
import org.afluente.internal.tables.text.FileProblems;
import org.afluente.internal.tables.text.Gzip;
import org.afluente.internal.tables.text.TypedText;

/** Reads NEWAVE's vazoes.dat: for each month, one little-endian 32-bit flow a station. */
final class NewaveRecord {
    private static final List<Integer> STATION_COUNTS = List.of(320, 600);
    private static final int DEFAULT_FIRST_YEAR = 1931;
    private static final long MAX_BYTES = 16 << 20;
    private static final int NAME_BYTES = 12; // A station in postos.dat is a name, a first year and a last year.
    private static final int STATION_BYTES = NAME_BYTES + 2 * Integer.BYTES;

    /** Five times the Amazon's flow: a larger value means that the file is something else. */
    private static final int IMPOSSIBLE_FLOW_M3S = 1_000_000;

    /** The signatures of Parquet, .xlsx and .xls, any of which may be named vazoes. */
    private static final Pattern OTHER_BINARY = Pattern.compile("PAR1|PK\\x03\\x04|\\xd0\\xcf\\x11\\xe0");

    private NewaveRecord() {}

    /** The file has no signature. It is told by two zero bytes in a row, which small integers have and text has not. */
    static boolean isNewave(Path path) {
        boolean named = path.toString().matches("(?i).*(vazoes[^/\\\\]*|\\.dat|\\.bin)(\\.gz)?");
        if (!named || !Files.isRegularFile(path)) {
            return false;
        }
        Tables.requireFile(path, path.toString(), Tables.MAX_BYTES);
        String start = FileProblems.reading(path.toString(), () -> Gzip.start(path, 64));
        return !OTHER_BINARY.matcher(start).lookingAt() && start.contains("\0\0");
    }

    static List<PlantFlows> read(InitRequest request, Notes notes) throws IOException {
        String file = request.history().toString();
        request.form().cycle().requireFineEnough(file, "NEWAVE's record", 31);
        ByteBuffer flows = bytes(request.history());
        Path given = request.newave().names();
        Optional<Path> names = given != null ? Optional.of(given) : beside(request.history(), "postos.dat");
        ByteBuffer stationList = names.map(NewaveRecord::bytes).orElse(ByteBuffer.allocate(0));
        if (stationList.limit() % STATION_BYTES != 0) {
            String problem = "is not a list of stations of " + STATION_BYTES + " bytes each";
            throw new InputException(names.orElseThrow().toString(), problem, "Give NEWAVE's binary postos.dat.");
        }
        int listed = stationList.limit() / STATION_BYTES;
        int stations = stationCount(file, request.newave().stations(), flows.limit(), listed);
        int months = flows.limit() / Integer.BYTES / stations;
        Path confhd = request.form().cascade();
        Cascade cascade = confhd == null ? null : Cascade.read(confhd);
        List<Integer> years = Lists.map(Lists.range(listed), at -> stationList.getInt(at * STATION_BYTES + NAME_BYTES));
        int unlisted = cascade == null ? DEFAULT_FIRST_YEAR : cascade.firstYear();
        int firstYear = Lists.firstOr(new TreeSet<>(years), year -> year >= 1800 && year <= 2200, unlisted);
        List<PlantFlows> plants = new ArrayList<>();
        for (int station = 0; station < stations; station++) {
            double[] series = new double[months];
            for (int month = 0; month < months; month++) {
                series[month] = flows.getInt((month * stations + station) * Integer.BYTES);
                if (Math.abs(series[month]) > IMPOSSIBLE_FLOW_M3S) {
                    String problem = "station " + (station + 1) + " has an impossible flow in "
                            + YearMonth.of(firstYear, 1).plusMonths(month);
                    throw new InputException(file, problem, "Check that this is NEWAVE's binary vazoes.dat.");
                }
            }
            String name = station < listed ? name(stationList, station) : "";
            plants.add(new PlantFlows(station + 1, name, StudyCycle.MONTHLY, firstYear * 12, series));
        }
        notes.found.add("NEWAVE's binary record, in m3/s, with " + stations + " stations"
                + names.map(path -> ", named by " + path.getFileName()).orElse("") + ".");
        if (names.isEmpty()) {
            notes.assumed.add("Without a postos.dat (--names), the record starts in January " + firstYear + ".");
        }
        if (cascade == null) {
            return natural(plants, request, notes);
        } else if (!request.selection().plants().isEmpty()) {
            notes.assumed.add("A plant's inflow leaves out the plants upstream of it, also those that --plants drops.");
        }
        return cascade.incremental(plants, request.newave().followFict(), notes);
    }

    private static List<PlantFlows> natural(List<PlantFlows> all, InitRequest request, Notes notes) throws IOException {
        boolean chosen = !request.selection().plants().isEmpty();
        var unused = Lists.only(all, it -> !chosen && Arrays.equals(it.flowsM3s(), new double[it.flowsM3s().length]));
        Notes.name(notes.assumed, "Left out as unused, with nothing but zeros", PlantFlows.labels(unused));
        notes.assumed.add("Each station is one plant, with its natural flow: nothing from upstream is subtracted.");
        beside(request.history(), "confhd.dat")
                .ifPresent(path -> notes.assumed.add("A solver that routes water down the river would count it twice."
                        + " For the deck's plants with incremental inflows, add --cascade " + path + "."));
        return Lists.only(all, station -> !unused.contains(station));
    }

    private static int stationCount(String file, int given, int bytes, int listed) {
        List<Integer> counts = given > 0 ? List.of(given) : STATION_COUNTS;
        List<Integer> fitting = Lists.only(counts, count -> bytes % ((long) count * Integer.BYTES) == 0);
        fitting = Lists.prefer(Lists.prefer(fitting, n -> n == listed), n -> bytes / Integer.BYTES / n % 12 == 0);
        if (fitting.isEmpty()) {
            String problem = "its size is not that of whole months of " + (given > 0 ? given : "320 or 600");
            throw new InputException(file, problem + " stations", "Copy it again, or give their number: --stations N.");
        } else if (fitting.size() > 1) {
            throw new InputException(file, "its size fits both 320 and 600 stations", "Say which with --stations.");
        }
        return fitting.get(0);
    }

    private static Optional<Path> beside(Path history, String name) throws IOException {
        try (Stream<Path> entries = Files.list(history.toAbsolutePath().getParent())) {
            Stream<Path> names = entries.map(Path::getFileName).filter(it -> name.equalsIgnoreCase("" + it));
            return names.min(Path::compareTo).map(history::resolveSibling);
        }
    }

    private static String name(ByteBuffer stationList, int station) {
        ByteBuffer bytes = stationList.slice(station * STATION_BYTES, NAME_BYTES);
        return TypedText.clean(Charset.forName("windows-1252").decode(bytes).toString());
    }

    private static ByteBuffer bytes(Path path) {
        Tables.requireFile(path, path.toString(), MAX_BYTES);
        try (InputStream input = Gzip.open(path)) {
            return ByteBuffer.wrap(input.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException failure) {
            throw FileProblems.unreadable(path.toString(), failure);
        }
    }
}
