/** The {@code report} command, and where it may write. */
package org.afluente.internal.cli.report;
