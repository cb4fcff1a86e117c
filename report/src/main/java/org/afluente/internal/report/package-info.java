/** The report on a case. {@code Analysis} works out its figures, and {@code Page} puts them into one HTML file. */
package org.afluente.internal.report;
