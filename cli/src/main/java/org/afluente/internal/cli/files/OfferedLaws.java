package org.afluente.internal.cli.files;

import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;
import org.afluente.internal.model.law.NoiseLaw;
import org.afluente.internal.tables.text.TypedText;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The noise laws of a new case: those that give a solver a row. */
final class OfferedLaws implements ITypeConverter<NoiseLaw>, Iterable<String> {
    @Override
    public NoiseLaw convert(String typed) {
        return laws().filter(law -> law.label().equalsIgnoreCase(typed))
                .findFirst()
                .orElseThrow(() -> new TypeConversionException(
                        TypedText.quote(typed) + " is not one of " + String.join(", ", this)));
    }

    @Override
    public Iterator<String> iterator() {
        return laws().map(NoiseLaw::label).iterator();
    }

    private static Stream<NoiseLaw> laws() {
        return Arrays.stream(NoiseLaw.values()).filter(NoiseLaw::hasRow);
    }
}
