/** What the topology keeps of each trajectory, and its bytes in the stores and internal topics: a stored format. */
package org.afluente.internal.streams.state;
