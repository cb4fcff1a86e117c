/** The commands that publish, list, read and delete the runs of a cluster. */
package org.afluente.internal.cli.runs;
