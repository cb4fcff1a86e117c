/** The commands that send a study's measurements and list its editions. */
package org.afluente.internal.cli.studies;
