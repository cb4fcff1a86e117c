/** Turns the dated record into series by season, initial lags and windows to replay. */
package org.afluente.internal.model.history;
