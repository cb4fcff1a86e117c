/** What a run holds: its description, and each kind of record. */
package org.afluente.internal.model.run;
