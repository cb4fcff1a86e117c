/** What every module shares: errors, warnings, limits, and helpers for text, hashing and threads. */
package org.afluente.internal.model;
