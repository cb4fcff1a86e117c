package org.afluente.internal.export;

import java.util.List;
import java.util.Map;
import org.afluente.internal.model.Finding;
import org.afluente.internal.model.validation.ValidationReport;

/**
 * What an export wrote.
 *
 * @param rows by file name, for the tables
 * @param notes warnings on the export itself, which are no part of the run's validation
 */
public record ExportResult(ValidationReport validation, Map<String, Long> rows, List<Finding> notes) {}
