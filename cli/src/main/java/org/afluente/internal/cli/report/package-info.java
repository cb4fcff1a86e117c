/** The {@code report} and {@code hindcast} commands, and where they may write. */
package org.afluente.internal.cli.report;
