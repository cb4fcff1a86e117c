package org.afluente.internal.tables.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.afluente.internal.model.FailureException;
import org.afluente.internal.model.InputException;

/** Puts failures of the file system into words. */
public final class FileProblems {
    /** Work on files. */
    public interface Step<T> {
        T run() throws IOException;
    }

    private FileProblems() {}

    /** {@code name} stands in messages for the file that the step reads. */
    public static <T> T reading(String name, Step<T> step) {
        try {
            return step.run();
        } catch (IOException failure) {
            throw unreadable(name, failure);
        }
    }

    public static void close(String name, Closeable file) {
        try {
            file.close();
        } catch (IOException failure) {
            throw unreadable(name, failure);
        }
    }

    public static InputException unreadable(String name, IOException cause) {
        return new InputException(name, "cannot be read: " + reason(cause), "Check the path and its permissions.");
    }

    public static FailureException unwritable(Path target, IOException cause) {
        return new FailureException("Cannot write " + target + ": " + reason(cause) + ".", cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return reason == null ? cause.toString() : reason;
    }
}
