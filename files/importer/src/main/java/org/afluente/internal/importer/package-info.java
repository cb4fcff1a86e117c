/** Makes a case from an inflow record. {@code CaseInitializer} is the way in. */
package org.afluente.internal.importer;
