package org.afluente.internal.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.afluente.internal.disk.AtomicFiles;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.input.CaseData;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.report.figures.FiguresJson;
import org.afluente.internal.tables.text.FileProblems;

/** Where a report or a hindcast goes: never over a file of the case, and whole or not at all. */
final class ReportFile {
    private static final String OTHER_NAME = "Give the report a name of its own, such as report.html.";
    /** Names that promise what a page is not. Any other may be a script's temporary file. */
    private static final Pattern OTHER_FORMAT =
            Pattern.compile("(?i)\\.(pdf|png|jpe?g|svg|[ct]sv|parquet|(doc|xls|ppt)x?|od[tsp]|rtf|md|zip|gz)$");

    private final Path named;
    private final Path target;
    private final byte[] opening;

    /** Refuses a bad name now, before the work. Earlier figures of the same {@code format} may be replaced. */
    ReportFile(Path named, Path caseFolder, CaseData data, String format) {
        this.named = named;
        opening = FiguresJson.opening(format).getBytes(StandardCharsets.UTF_8);
        try {
            target = withoutLinks(named.toAbsolutePath());
            if (Files.exists(target) && !Files.isRegularFile(target)) {
                throw new InputException(
                        named.toString(),
                        Files.isDirectory(target) ? "is a folder" : "is not a regular file",
                        OTHER_NAME);
            }
            for (Path above = target.getParent(); above != null; above = above.getParent()) {
                if (Files.isRegularFile(above)) {
                    throw new InputException(
                            named.toString(), above + " is a file, not a folder", "Choose another folder.");
                }
            }
            if (isInput(caseFolder, data.reading().fileNames().values()) || belongsTo(caseFolder.toRealPath())) {
                throw new InputException(named.toString(), "belongs to the case", OTHER_NAME);
            }
        } catch (IOException failure) {
            throw FileProblems.unwritable(named, failure);
        }
        Matcher other = OTHER_FORMAT.matcher(named.toString());
        if (other.find()) {
            throw new InputException(
                    named.toString(),
                    "a " + other.group() + " file cannot be written, only a page or its figures",
                    "End the name in .html or .json. For a PDF, open the page in a browser and print it.");
        }
    }

    boolean isJson() {
        return hasExtension(named, ".json");
    }

    void write(String content) {
        try {
            Files.createDirectories(target.getParent());
            AtomicFiles.write(target, content.getBytes(StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw FileProblems.unwritable(named, failure);
        }
    }

    /** An input may be a link to a file, or to a folder of files, outside the case. */
    private boolean isInput(Path caseFolder, Collection<String> inputs) throws IOException {
        for (String input : inputs) {
            if (target.startsWith(withoutLinks(caseFolder.resolve(input).toAbsolutePath()))) {
                return true;
            }
        }
        return false;
    }

    /** Protects the solver's own files in the case, and names that the next read would take for an input. */
    private boolean belongsTo(Path caseFolder) throws IOException {
        if (!target.startsWith(caseFolder) || hasExtension(target, ".html")) {
            return false;
        }
        if (Files.exists(target)) {
            try (InputStream in = Files.newInputStream(target)) {
                return !Arrays.equals(in.readNBytes(opening.length), opening);
            }
        }
        String stem = target.getFileName().toString().toLowerCase(Locale.ROOT).replaceFirst("\\.[^.]*$", "");
        return Arrays.stream(CaseFile.values())
                .anyMatch(file -> caseFolder.resolve(file.stem()).equals(target.resolveSibling(stem)));
    }

    /** The real path, of which the last parts need not exist yet. */
    private static Path withoutLinks(Path absolute) throws IOException {
        Path parent = absolute.getParent();
        if (parent == null || Files.exists(absolute)) {
            return absolute.toRealPath();
        }
        Path resolved = withoutLinks(parent).resolve(absolute.getFileName()).normalize();
        return Files.exists(resolved) ? resolved.toRealPath() : resolved;
    }

    private static boolean hasExtension(Path path, String extension) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(extension);
    }
}
