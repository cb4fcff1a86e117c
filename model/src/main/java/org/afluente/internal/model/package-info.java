/** The mathematics. This package holds what every module shares: errors, warnings, size limits and threads. */
package org.afluente.internal.model;
