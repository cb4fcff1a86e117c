package org.afluente.internal.importer.agency;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.record.RecordFile;
import org.afluente.internal.importer.shape.FirstLines;
import org.afluente.internal.importer.shape.RecordTable;

/** The formats whose rows must be rewritten, or that leave something unsaid. */
public final class AgencyFormats {
    /** A format that is told by {@code sign} in its file's name or heading, and the comment that it implies. */
    private record Layout(String name, String sign, String comment) {}

    private static final List<Layout> LAYOUTS = List.of(
            new Layout("CAMELS-US's format", "\\d{8}_streamflow_qc", "Unit: ft3/s"),
            new Layout(
                    "ECCC's format",
                    "(?i)^(?=.*\\bPARAM\\b).*\\bSYM\\b",
                    "PARAM 1 is discharge (m3/s). PARAM 2 is level"),
            new Layout("JADE's format", "(?is)^YEAR, WEEK.*^CATCHMENT[,;]", "Unit: m3/s"),
            new Layout("ONS's format", "(?i)\\bval_vaz", "Unit: m3/s"),
            new Layout("The USGS's parameters", "\\bparameter_code\\b", "00060 is discharge (ft3/s). 00065 is level"),
            new Layout("The USGS's statistics", "\\bstatistic_id\\b", "00003 is mean"),
            new Layout("ZRXP's unit", "^#.*CUNIT([^|;\\n]+)", "Unit: $1"),
            new Layout("ZRXP's gap code", "^#.*RINVAL([^|;\\n]+)", "Missing: $1"));

    private AgencyFormats() {}

    /** The file as a plain table where it is an agency's, and otherwise as it is. */
    public static FirstLines plain(FirstLines first, RecordFile file) {
        return HidroWeb.recognise(first, file)
                .or(() -> Grdc.recognise(first, file))
                .or(() -> Usgs.recognise(first, file))
                .or(() -> Psr.recognise(first, file))
                .or(() -> VazEdit.recognise(first, file))
                .map(FirstLines::of)
                .orElse(first);
    }

    public static void imply(RecordTable source, RecordFile file) {
        List<String> names = List.of(source.table().name(), String.join(", ", source.header()));
        String heading = String.join("\n", Lists.concat(names, source.comments()));
        for (Layout layout : LAYOUTS) {
            Matcher sign = Pattern.compile(layout.sign, Pattern.MULTILINE).matcher(heading);
            if (sign.find()) {
                file.notes.found.add(layout.name + ".");
                file.implied.add(layout.comment.replace("$1", sign.group(sign.groupCount())));
            }
        }
    }
}
