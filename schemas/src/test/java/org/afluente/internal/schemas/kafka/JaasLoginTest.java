package org.afluente.internal.schemas.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.model.FailureException;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JaasLoginTest {
    private static final String MODULE = "org.apache.kafka.common.security.plain.PlainLoginModule ";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "required;",
                "required username=\"ana\" password=\"a \\\"b\\\\;=c\";",
                "Optional username = ana-b_$1 /* why */ password='';  // end"
            })
    void optionsAreThoseThatKafkaReads(String rest) {
        Map<String, ?> kafkas = JaasContext.loadClientContext(Map.of(JaasLogin.PROPERTY, new Password(MODULE + rest)))
                .configurationEntries()
                .get(0)
                .getOptions();

        assertThat((Object) JaasLogin.options(MODULE + rest).orElseThrow()).isEqualTo(kafkas);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2;",
                "required hunter2;",
                "required password=my hunter2;",
                "required hunter2=1;",
                "required password=hunter2",
                "required; hunter2",
                "required; password hunter2;"
            })
    void malformedLoginIsNamedAndNeverQuoted(String rest) {
        ClusterSettings settings = ClusterSettings.of(
                Loopback.HOST + ":" + Loopback.freePort(),
                "",
                Map.of(
                        "security.protocol",
                        "SASL_PLAINTEXT",
                        "sasl.mechanism",
                        "PLAIN",
                        JaasLogin.PROPERTY,
                        MODULE + rest),
                "p");

        // The client fails while it is built, before it connects.
        assertThatThrownBy(() -> TopicAdmin.open(settings))
                .isInstanceOf(FailureException.class)
                .hasMessageContaining("sasl.jaas.config is malformed")
                .hasMessageNotContaining("hunter2");
    }
}
