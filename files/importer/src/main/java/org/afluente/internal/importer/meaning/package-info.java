/** What a record's words and numbers mean: column titles, units and gap codes, and the flags that settle them. */
package org.afluente.internal.importer.meaning;
