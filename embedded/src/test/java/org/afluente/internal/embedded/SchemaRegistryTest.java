package org.afluente.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaRegistryTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final String FLOW = record("");
    private static final String WITH_DEFAULT = record(",{\"name\":\"unit\",\"type\":\"int\",\"default\":0}");
    private static final String WITHOUT_DEFAULT = record(",{\"name\":\"day\",\"type\":\"int\"}");

    @TempDir
    Path folder;

    private SchemaRegistry registry;

    private static String record(String moreFields) {
        return "{\"type\":\"record\",\"name\":\"Flow\",\"fields\":[{\"name\":\"m3s\",\"type\":\"double\"}" + moreFields
                + "]}";
    }

    @BeforeEach
    void start() {
        registry = SchemaRegistry.start(folder.resolve("schemas.json"), 0);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void oneSchemaHasOneIdHoweverItIsSpacedAndWhereverItIsRegistered() throws Exception {
        JsonNode first = register("a-value", FLOW);

        assertThat(register("a-value", FLOW.replace(",", " ,\n"))).isEqualTo(first);
        assertThat(register("b%2Fc", FLOW).get("id")).isEqualTo(first.get("id"));
        assertThat(get("/subjects")).hasToString("[\"a-value\",\"b/c\"]");
        assertThat(get("/schemas/ids/1/versions").findValuesAsText("subject")).containsExactly("a-value", "b/c");
        assertThat(get("/schemas/ids/1?fetchMaxId=False").get("schema").asText())
                .isEqualTo(FLOW);
        assertThat(get("/schemas/guids/" + first.get("guid").asText())
                        .get("schema")
                        .asText())
                .isEqualTo(FLOW);
        assertThat(post("/subjects/a-value?normalize=False", FLOW)).isEqualTo(first);
        assertThat(get("/associations/resources/-/a?resourceType=topic")).hasToString("[]");
    }

    @Test
    void schemasAreListedByPrefixAndServedAsBareText() throws Exception {
        register("b%20x-value", FLOW);
        register("a-value", FLOW);
        register("a-value", WITH_DEFAULT);

        assertThat(get("/contexts")).hasToString("[\".\"]");
        assertThat(get("/schemas/ids/2/schema")).hasToString(WITH_DEFAULT);
        assertThat(get("/subjects/a-value/versions/1/schema")).hasToString(FLOW);
        assertThat(get("/subjects/a-value/versions/latest/schema")).hasToString(WITH_DEFAULT);
        assertThat(code(get("/schemas/ids/3/schema"))).isEqualTo(40403);
        assertThat(get("/subjects?subjectPrefix=b+x")).hasToString("[\"b x-value\"]");
        assertThat(get("/subjects?subjectPrefix=%3A*%3A")).hasSize(2);
        assertThat(get("/schemas").findValuesAsText("subject")).containsExactly("a-value", "a-value", "b x-value");
        assertThat(get("/schemas?subjectPrefix=a&latestOnly=true").findValuesAsText("schema"))
                .containsExactly(WITH_DEFAULT);
        assertThat(get("/schemas?offset=1&limit=1").findValuesAsText("version")).containsExactly("2");
        assertThat(code(get("/schemas?limit=many"))).isEqualTo(400);
    }

    @Test
    void aNewVersionMustReadTheLastUnlessTheLevelSaysOtherwise() throws Exception {
        register("a", FLOW);

        assertThat(code(register("a", WITHOUT_DEFAULT))).isEqualTo(40901);
        assertThat(post("/compatibility/subjects/a/versions/latest", WITHOUT_DEFAULT)
                        .toString())
                .contains("\"is_compatible\":false", "day");
        assertThat(register("a", WITH_DEFAULT).get("version").asInt()).isEqualTo(2);

        call("PUT", "/config/a", "{\"compatibility\":\"FORWARD\"}");
        assertThat(register("a", WITHOUT_DEFAULT).get("version").asInt()).isEqualTo(3);
        assertThat(code(register("a", FLOW.replace("double", "float")))).isEqualTo(40901);
        assertThat(get("/config/b?defaultToGlobal=True")
                        .get("compatibilityLevel")
                        .asText())
                .isEqualTo("BACKWARD");
    }

    @Test
    void transitiveLevelsLookPastTheLastVersion() throws Exception {
        String required = WITH_DEFAULT.replace(",\"default\":0", "");
        for (String subject : List.of("last", "all")) {
            register(subject, FLOW);
            register(subject, WITH_DEFAULT);
        }
        call("PUT", "/config/all", "{\"compatibility\":\"BACKWARD_TRANSITIVE\"}");

        assertThat(register("last", required).get("version").asInt()).isEqualTo(3);
        assertThat(code(register("all", required))).isEqualTo(40901);
    }

    @Test
    void schemasOutliveARestartACrashedWriteAndTheirSubject() throws Exception {
        JsonNode registered = register("a", FLOW);
        register("b", WITH_DEFAULT);
        assertThat(code(call("DELETE", "/subjects/b?permanent=true", ""))).isEqualTo(40405);
        assertThat(call("DELETE", "/subjects/b", "")).hasToString("[1]");
        assertThat(get("/subjects?deleted=true")).hasSize(2);
        call("DELETE", "/subjects/b?permanent=true", "");
        stop();
        Files.writeString(folder.resolve("schemas.json.tmp"), "{\"schemas\":[{\"id");
        start();

        assertThat(get("/subjects/a/versions/latest")).isEqualTo(registered);
        assertThat(get("/subjects?deleted=true")).hasToString("[\"a\"]");
        assertThat(get("/schemas/ids/2").get("schema").asText()).isEqualTo(WITH_DEFAULT);
        assertThat(register("c", WITHOUT_DEFAULT).get("id").asInt()).isEqualTo(3);
    }

    @Test
    void aSchemaMayReferToAnotherWhichThenStays() throws Exception {
        register("flow", FLOW);
        String series = "{\"type\":\"array\",\"items\":\"Flow\"}";
        var references = List.of(Map.of("name", "Flow", "subject", "flow", "version", 1));

        assertThat(code(register("series", series))).isEqualTo(42201);
        JsonNode reply = call(
                "POST",
                "/subjects/series/versions",
                JSON.writeValueAsString(Map.of("schema", series, "references", references)));
        assertThat(reply.get("references")).isEqualTo(JSON.valueToTree(references));
        assertThat(code(call("DELETE", "/subjects/flow/versions/1", ""))).isEqualTo(42206);
    }

    @Test
    void refusalsCarryTheProtocolsCodes() throws Exception {
        register("a", FLOW);

        assertThat(code(get("/subjects/b/versions"))).isEqualTo(40401);
        assertThat(code(get("/subjects/a/versions/2"))).isEqualTo(40402);
        assertThat(code(get("/schemas/ids/99999999999"))).isEqualTo(40403);
        assertThat(code(post("/subjects/a", WITH_DEFAULT))).isEqualTo(40403);
        assertThat(code(get("/config/a"))).isEqualTo(40408);
        assertThat(code(register("a", "{\"type\":\"nothing\"}"))).isEqualTo(42201);
        assertThat(code(get("/subjects/a/versions/0"))).isEqualTo(42202);
        assertThat(code(call("PUT", "/config", "{\"compatibility\":\"SIDEWAYS\"}")))
                .isEqualTo(42203);
        assertThat(code(get("/nowhere"))).isEqualTo(404);
        assertThat(code(call("PUT", "/subjects", "{}"))).isEqualTo(405);
    }

    @Test
    void requestsBeyondTheLimitsAreRefused() throws Exception {
        assertThat(code(call("POST", "/subjects/a/versions", " ".repeat(SchemaRegistry.MAX_REQUEST_BYTES + 1))))
                .isEqualTo(413);
        assertThat(code(call("POST", "/subjects/a/versions", "[".repeat(10_000))))
                .isEqualTo(400);
        assertThat(code(register("a", "[".repeat(100_000)))).isEqualTo(42201);
        assertThat(code(register("a".repeat(SchemaStore.MAX_SUBJECT_LENGTH + 1), FLOW)))
                .isEqualTo(42208);
        assertThat(get("/subjects")).isEmpty();
    }

    @Test
    void mangledBodiesAreAnsweredWithoutAServerError() throws Exception {
        Random random = new Random(6);
        String body = JSON.writeValueAsString(Map.of("schema", WITH_DEFAULT));
        for (int trial = 0; trial < 200; trial++) {
            char[] mangled = body.toCharArray();
            mangled[random.nextInt(mangled.length)] = (char) random.nextInt(128);

            assertThat(code(call("POST", "/subjects/a/versions", new String(mangled))))
                    .isIn(0, 400, 40901, 42201);
        }
    }

    private static int code(JsonNode reply) {
        return reply.path("error_code").asInt();
    }

    private JsonNode register(String subject, String schema) throws Exception {
        return post("/subjects/" + subject + "/versions", schema);
    }

    private JsonNode post(String path, String schema) throws Exception {
        return call("POST", path, JSON.writeValueAsString(Map.of("schema", schema)));
    }

    private JsonNode get(String path) throws Exception {
        return call("GET", path, "");
    }

    private JsonNode call(String method, String path, String body) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(registry.url() + path))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
        JsonNode reply = JSON.readTree(response.body());
        assertThat(code(reply) == 0 ? "200" : Integer.toString(code(reply)))
                .startsWith(Integer.toString(response.statusCode()));
        return reply;
    }
}
