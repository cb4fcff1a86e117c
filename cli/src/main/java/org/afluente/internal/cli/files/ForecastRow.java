package org.afluente.internal.cli.files;

import java.util.List;
import org.afluente.internal.cli.Terminal;
import org.afluente.internal.runstore.study.ListedEdition;

/** What the commands say of the forecast that an edition follows. {@code through} is its last day. */
public record ForecastRow(int members, List<Integer> hydros, String through) {

    public String words() {
        return ListedEdition.forecastWords(members, Terminal.hydros(hydros), through);
    }
}
