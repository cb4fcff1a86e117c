/** The report's figures as data, and their JSON, whose keys are a released interface. */
package org.afluente.internal.report.figures;
