/** The inflow record by period: its averages, its gaps and padding, its windows, and the lags before a study. */
package org.afluente.internal.model.history;
