/** What a solver embeds to read published runs. Start at {@link org.afluente.consumer.Afluente}. */
package org.afluente.consumer;
