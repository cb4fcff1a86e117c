package org.afluente.internal.casefile.export;

import java.util.List;
import org.afluente.internal.model.Labelled;

/** How tables are written. The label is the files' extension. */
public enum ExportFormat implements Labelled {
    PARQUET,
    CSV;

    TableEncoder encoder(List<Column> columns) {
        return this == PARQUET ? new ParquetEncoder(columns) : new CsvEncoder(columns);
    }
}
