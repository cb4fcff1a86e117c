package org.afluente.internal.tables.output;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.afluente.internal.model.Labelled;

/** How tables are written. The label is the files' extension. */
public enum TableFormat implements Labelled {
    PARQUET,
    CSV,
    ARROW;

    public TableWriter writer(Path file, List<Column> columns, ExecutorService pool) throws IOException {
        return switch (this) {
            case PARQUET -> new BatchWriter(file, new ParquetEncoder(columns), columns, pool);
            case CSV -> new BatchWriter(file, new CsvEncoder(columns), columns, pool);
            case ARROW -> ArrowTableWriter.file(file, columns, List.of());
        };
    }
}
