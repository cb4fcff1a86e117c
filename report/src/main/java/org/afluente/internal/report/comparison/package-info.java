/** Measures the record, and synthetic records drawn from the model, with the same statistics. */
package org.afluente.internal.report.comparison;
