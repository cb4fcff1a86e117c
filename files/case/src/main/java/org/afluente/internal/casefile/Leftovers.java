package org.afluente.internal.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.InputException;
import org.afluente.internal.model.Text;
import org.afluente.internal.model.input.CaseFile;
import org.afluente.internal.tables.json.JsonValue;
import org.afluente.internal.tables.json.UnknownKey;
import org.afluente.internal.tables.table.Table;
import org.afluente.internal.tables.text.TypedText;

/** Words the warnings about the keys, columns and files that a case holds and no reader took. */
final class Leftovers {
    /** A run stores its warnings, so a file of a million strange keys must not give a million. */
    private static final int MOST_NAMED = 100;

    /** A link can lead back to its own folder. */
    private static final int DEEPEST = 8;

    /** Hidden files, those of editors and file managers, and text for people, which our reports are too. */
    private static final Pattern NO_INPUT = Pattern.compile(
            "(\\.|~\\$|readme|licen[cs]e).*|.*(\\.md|\\.html|~)|thumbs\\.db|desktop\\.ini", Pattern.CASE_INSENSITIVE);

    /** A file by which an export and a data folder are told. */
    private static final Set<String> OUTPUT_MARKS = Set.of("manifest.json", "format");

    /** As {@link TypedText#key} gives them: no header, a label for people, and the index that pandas adds. */
    private static final Pattern LABEL_COLUMN = Pattern.compile("|.*name|unnamed\\d+|indexlevel\\d+");

    private Leftovers() {}

    static List<Finding> keys(CaseFile file, JsonValue root) {
        SolverList.passOver(file, root);
        return capped(
                "unknown-key", UnknownKey.in(root), UnknownKey::message, root.place() + ": more keys are not known");
    }

    static List<Finding> columns(Table table) {
        List<String> unread = table.unreadColumns().stream()
                .filter(name -> !LABEL_COLUMN.matcher(TypedText.key(name)).matches())
                .map(TypedText::quote)
                .toList();
        return unread.isEmpty()
                ? List.of()
                : List.of(new Finding(
                        "unknown-column",
                        table.name() + ": " + (unread.size() == 1 ? "the column " : "the columns ") + Text.list(unread)
                                + (unread.size() == 1 ? " is" : " are") + " not read."));
    }

    /** Of the folders in which case files belong. {@code isAccountedFor} tells the entries that were read or warned of. */
    static List<Finding> files(CaseFolder folder, Predicate<String> isAccountedFor) {
        List<String> places = Arrays.stream(CaseFile.values())
                .map(CaseFolder::folderOf)
                .distinct()
                .toList();
        List<String> unknown = places.stream()
                .flatMap(place -> folder.entries(place).stream())
                .filter(entry ->
                        !isNoInput(entry) && !SolverList.FILES.contains(entry.replaceFirst("\\.[^.]*(\\.gz)?$", "")))
                .filter(isAccountedFor.negate())
                .filter(entry -> entry.contains("/")
                        || !folder.isFolder(entry)
                        || (!isPlace(entry, places, folder) && holdsInputs(entry, folder, 0)))
                .toList();
        return capped(
                "unknown-file",
                unknown,
                entry -> TypedText.clean(entry) + " is not read." + advice(entry, folder),
                "more files are not read");
    }

    private static String advice(String entry, CaseFolder folder) {
        String typed = CaseFolder.stemOf(baseName(entry));
        return Arrays.stream(CaseFile.values())
                .filter(file -> !folder.fileNames().containsKey(file))
                .filter(file ->
                        TypedText.likely(typed, List.of(baseName(file.stem()))).isPresent())
                .findFirst()
                .map(file -> " Did you mean " + file.stem() + (file.isTable() ? ".csv or .parquet" : ".json")
                        + ", from the case's folder?")
                .orElse(" It is neither an input of the scenarios nor a known file of the solver.");
    }

    /** Some file systems find "Scenarios" under the name "scenarios". */
    private static boolean isPlace(String entry, List<String> places, CaseFolder folder) {
        return places.stream().anyMatch(place -> place.equalsIgnoreCase(entry + "/") && folder.isFolder(place));
    }

    private static boolean holdsInputs(String subfolder, CaseFolder folder, int depth) {
        List<String> entries;
        try {
            entries = folder.entries(subfolder + "/");
        } catch (InputException unreadable) {
            return true;
        }
        return entries.stream().noneMatch(entry -> OUTPUT_MARKS.contains(baseName(entry)))
                && entries.stream()
                        .anyMatch(entry -> !isNoInput(entry)
                                && (!folder.isFolder(entry)
                                        || depth == DEEPEST
                                        || holdsInputs(entry, folder, depth + 1)));
    }

    private static boolean isNoInput(String entry) {
        return NO_INPUT.matcher(baseName(entry)).matches() || entry.equals(CaseFile.PARTLY_MEASURED);
    }

    private static String baseName(String entry) {
        return entry.substring(entry.lastIndexOf('/') + 1);
    }

    /** {@code rest} starts the sentence that counts those past the limit. */
    private static <T> List<Finding> capped(String code, List<T> items, Function<T, String> message, String rest) {
        Stream<String> last =
                items.size() > MOST_NAMED ? Stream.of(rest + ", " + items.size() + " in all.") : Stream.empty();
        return Stream.concat(items.stream().limit(MOST_NAMED).map(message), last)
                .map(text -> new Finding(code, text))
                .toList();
    }
}
