package org.afluente.internal.importer.record;

import java.util.ArrayList;
import java.util.List;
import org.afluente.internal.importer.meaning.FlowUnit;
import org.afluente.internal.importer.meaning.Lists;
import org.afluente.internal.importer.meaning.RecordHints;
import org.afluente.internal.importer.meaning.UnitText;
import org.afluente.internal.importer.meaning.Vocabulary;
import org.afluente.internal.importer.shape.RecordTable;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.tables.text.TypedText;
import org.jspecify.annotations.Nullable;

/** Settles the unit of a file's flows: by {@code --unit}, else by their own column, else by the comments. */
final class StatedUnits {
    private final RecordTable source;
    private final RecordFile file;
    private final List<FlowUnit> commented = new ArrayList<>();
    private final List<String> remarks;
    private boolean anyUnstated;
    private @Nullable FlowUnit anyConverted;

    StatedUnits(RecordTable source, RecordFile file, List<String> comments) {
        this.source = source;
        this.file = file;
        remarks = Lists.only(
                Lists.concat(comments, Lists.only(source.header(), Vocabulary.FLOW::isIn)), UnitText::statesScale);
        comments.stream()
                .flatMap(comment -> UnitText.inComment(comment).stream())
                .filter(unit -> commented.size() < 100 && !Lists.any(commented, unit::sameAs))
                .forEach(commented::add);
    }

    /** {@code own} is what the flows' column or row states, if anything. */
    FlowUnit settle(@Nullable FlowUnit own) {
        FlowUnit given = file.hints.unit();
        FlowUnit stated = own != null ? own : commented.size() == 1 ? commented.get(0) : null;
        if (given != null) {
            String differs = stated == null || stated.sameAs(given) ? "" : ", though the file states " + quote(stated);
            String kept = "The numbers are kept as they are (--unit keep), and stand where the case says m3/s.";
            file.notes.assumed.add(given.equals(FlowUnit.KEEP) ? kept : describe(given) + " (--unit)" + differs + ".");
            return given;
        }
        for (String text : remarks) {
            FlowUnit unscaled = stated == null ? FlowUnit.M3S : stated;
            stated = UnitText.scaled(unscaled, text).orElse(stated);
        }
        if (own == null && commented.size() > 1) {
            throw ask("its comments state several units: " + Text.list(Lists.map(commented, StatedUnits::quote)));
        } else if (stated != null && !stated.isWater()) {
            throw ask("it states the unit " + quote(stated) + ", which init cannot convert to m3/s");
        } else if (stated != null && !stated.usual()) {
            String fix = "Add " + RecordHints.flag("--unit", stated.label()) + " to convert it, or --unit keep.";
            throw source.question("it states the unit " + quote(stated) + ", which is not converted unasked", fix);
        }
        anyUnstated |= stated == null;
        anyConverted = stated != null && !stated.sameAs(FlowUnit.M3S) ? stated : anyConverted;
        if (anyUnstated && anyConverted != null) {
            throw ask("it states the unit " + quote(anyConverted) + " for some flows, and none for others");
        } else if (stated == null) {
            file.notes.assumed.add("Flows are in m3/s.");
            String fix = "Check their means, and give the unit with --unit: " + FlowUnit.CHOICES + ".";
            file.notes.warn("unit-assumed", "No unit is stated, so the flows are taken to be in m3/s. " + fix);
        } else {
            file.notes.found.add(describe(stated) + ", as the file or its format states.");
        }
        return stated == null || stated.sameAs(FlowUnit.M3S) ? FlowUnit.M3S : stated;
    }

    private InputException ask(String problem) {
        String fix = "Add --unit keep to use the numbers as they are, or give their unit with --unit: ";
        return source.question(problem, fix + FlowUnit.CHOICES + ".");
    }

    private static String describe(FlowUnit unit) {
        String from = TypedText.clean(unit.label()) + (unit.isVolumeOfAPeriod() ? " a period" : "");
        return unit.sameAs(FlowUnit.M3S) ? "Flows are in m3/s" : "Flows are converted to m3/s from " + from;
    }

    private static String quote(FlowUnit unit) {
        return TypedText.quote(unit.label());
    }
}
