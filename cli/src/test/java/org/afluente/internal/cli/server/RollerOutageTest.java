package org.afluente.internal.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.avro.MeasurementValue;
import org.afluente.internal.embedded.Broker;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.embedded.SchemaRegistry;
import org.afluente.internal.schemas.kafka.Topic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
@Tag("exhaustive")
class RollerOutageTest {
    @TempDir
    Path folder;

    private int[] ports;
    private Map<String, String> settings;
    private Broker broker;
    private SchemaRegistry registry;
    private RolledBasin basin;
    private Child roller;

    @BeforeEach
    void start() throws Exception {
        ports = IntStream.generate(Loopback::freePort).distinct().limit(3).toArray();
        settings = Broker.singleNode(folder.resolve("kafka"), ports[0], ports[1]);
        broker = Broker.start(settings);
        registry = startRegistry();
        Site site = new Site(Loopback.HOST + ":" + ports[0], registry.url(), "afluente");
        basin = new RolledBasin(site, folder, Kills.moments("outage"));
        roller = basin.roll("data");
        basin.assertSound();
        basin.gauges.sendMonth();
        basin.assertSound();
    }

    @AfterEach
    void stop() {
        basin.close();
        registry.close();
        broker.close();
    }

    @Test
    void aRollerRejectsNothingThatItCouldNotDecodeWhileTheRegistryWasAway() throws Exception {
        basin.gauges.writeWith(registerWiderSchema());
        registry.close();
        basin.gauges.sendMonth();
        basin.gauges.sendBad(5);
        roller.awaitWhileAlive(() -> roller.err().contains("It keeps trying"));
        assertThat(roller.endsWithin(Duration.ofSeconds(10))).as(roller::err).isFalse();

        registry = startRegistry();

        assertGoesOn("The registry");
    }

    @Test
    void aRollerFinishesTheEditionDuringWhichTheBrokerWentAway() throws Exception {
        long written = basin.written(Topic.OBSERVATIONS);
        basin.gauges.sendMonth();
        basin.awaitWrite(Topic.OBSERVATIONS, written);
        broker.close();
        // Longer than the clients' own retries, so that it is the roller which must go on.
        roller.awaitWhileAlive(() -> roller.err().contains("It keeps trying"));

        broker = Broker.start(settings);

        assertGoesOn("The broker");
    }

    private void assertGoesOn(String server) throws Exception {
        long start = System.nanoTime();
        basin.awaitEdition();
        System.out.println(server + " was back for "
                + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s when the edition came");
        basin.assertSound();
        basin.gauges.sendBad(5);
        basin.gauges.sendMonth();
        basin.assertSound();
        basin.verifyKept();
    }

    private SchemaRegistry startRegistry() {
        return SchemaRegistry.start(folder.resolve("schemas.json"), ports[2]);
    }

    /** The roller must ask the registry for it. Its added field takes no bytes. */
    private int registerWiderSchema() throws Exception {
        ObjectMapper json = new ObjectMapper();
        ObjectNode schema =
                (ObjectNode) json.readTree(MeasurementValue.getClassSchema().toString());
        schema.withArray("fields")
                .addObject()
                .put("name", "note")
                .put("type", "null")
                .putNull("default");
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(registry.url() + "/subjects/afluente.measurements-value/versions"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(Map.of("schema", schema.toString()))))
                .build();
        String reply = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
        return json.readTree(reply).required("id").asInt();
    }
}
