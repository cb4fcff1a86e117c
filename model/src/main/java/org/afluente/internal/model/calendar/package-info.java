/** Places stages in seasons and years, and works out how each stage moves the lags. */
package org.afluente.internal.model.calendar;
