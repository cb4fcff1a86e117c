package org.afluente.internal.service.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostCheckTest {
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 127.0.0.1:8080, true",
        "127.0.0.1, LocalHost:1, true",
        "127.0.0.1, [::1]:8080, true",
        "127.0.0.1, proxy.example, true",
        "127.0.0.1, 192.0.2.7:8080, false",
        "127.0.0.1, 127.0.0.1.other.example, false",
        "127.0.0.1, localhost:80@other.example, false",
        "127.0.0.1, '', false",
        "0.0.0.0, 192.0.2.7:8080, true",
        "0.0.0.0, localhost:8080, true",
        "0.0.0.0, other.example:8080, false",
        "desk.example, desk.example:8080, true"
    })
    void onlyAddressesAndGivenNamesAreServed(String listensOn, String header, boolean allowed) {
        assertThat(new HostCheck(listensOn, List.of("proxy.example")).allows(List.of(header)))
                .isEqualTo(allowed);
    }
}
