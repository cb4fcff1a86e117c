/** Locks folders and writes files so that a crash leaves nothing half done. */
package org.afluente.internal.disk;
