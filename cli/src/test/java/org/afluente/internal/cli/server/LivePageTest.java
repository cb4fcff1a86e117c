package org.afluente.internal.cli.server;

import static org.afluente.internal.report.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.afluente.internal.embedded.Loopback;
import org.afluente.internal.report.Browser;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;

/** A real browser on a real {@code serve}. It is one story, since each start of the server costs seconds. */
class LivePageTest {
    private static final String STUDY = "=b&<i>";
    private static final String SCRIPT = "<script>alert(1)</script>";
    private static final String HEADER = "hydro_id,date,value_m3s\n";

    @TempDir
    Path folder;

    private final int[] ports =
            IntStream.generate(Loopback::freePort).distinct().limit(3).toArray();
    private Browser browser;
    private Site site;
    private String page;

    @Test
    void thePageFollowsTheRiverThroughARestart() throws Exception {
        Path study = copyOfTheBasin();
        try (Browser started = new Browser(folder.resolve("profile"));
                Child first = serve(study)) {
            browser = started;
            JsonNode ready = first.awaitReady();
            site = Site.of(ready);
            page = ready.get("web").asText();
            Site empty = new Site(site.bootstrapServers(), site.registryUrl(), "empty");
            try (Child elsewhere =
                    Child.afluente(folder, "serve", empty.flags(), "--no-topology", "--web-port=0", "--json")) {
                aMonthMovesTheFanAndTheReaderStays();
                aSilentGaugeIsNamedAndThenEstimated();
                rejectedBytesStayText();
                everyViewFitsANarrowDarkScreenAndBackFindsThePlace();
                assertThat(browser.console()).isEmpty();

                browser.driver.get(page + "/#outlook?hydro=2");
                String own = browser.driver.getWindowHandle();
                String other =
                        browser.driver.switchTo().newWindow(WindowType.WINDOW).getWindowHandle();
                browser.driver.get(elsewhere.awaitReady().get("web").asText());
                eventually(() -> assertThat(browser.text("#absent"))
                        .contains(
                                "afluente roll examples/basin",
                                "--bootstrap-server " + site.bootstrapServers(),
                                "--prefix empty"));

                aPlainRunHasABar(study, empty);

                first.interrupt();
                eventually(() -> assertThat(browser.text("#alarm")).contains("Kafka at " + site.bootstrapServers()));
                browser.driver.switchTo().window(own);
                eventually(() -> assertThat(browser.text("#alarm")).contains("The link to the server is down"));
                assertThat(browser.series("#fan", "Measured")).containsExactly("600", "null");
                browser.run("window.wasNotReloaded = true");

                try (Child second = serve(study)) {
                    second.awaitReady();
                    send("1,2026-03-01,270\n2,2026-03-01,640\n3,2026-03-01,160\n4,2026-03-01,400\n");
                    eventually(
                            () -> assertThat(browser.series("#fan", "Measured")).containsExactly("600", "null", "640"));
                    eventually(() -> assertThat(browser.text("#alarm")).isEmpty());
                    assertThat(browser.run("return window.wasNotReloaded")).isEqualTo(true);
                    browser.driver.switchTo().window(other);
                    eventually(() -> assertThat(browser.text("#alarm")).isEmpty());
                }
            }
        }
    }

    private void aMonthMovesTheFanAndTheReaderStays() throws IOException {
        browser.driver.get(page);
        eventually(() -> assertThat(browser.text("#study-list"))
                .contains(STUDY, "✓ Ready · starting with January 2026", "January 2026, from all 4 hydros"));
        browser.show("#study-list h2 a").sendKeys(Keys.ENTER);
        eventually(() -> assertThat(browser.text("#fan-title")).contains("sum of 4 hydros"));
        browser.show("#hydro-search").sendKeys("TRES", Keys.ENTER);
        eventually(() -> assertThat(browser.text("#fan-title")).contains("Três Quedas"));
        browser.show("#fan").sendKeys(Keys.HOME);
        eventually(() -> assertThat(browser.text("#fan .tip")).startsWith("2026-01Median"));
        List<String> before = browser.series("#fan", "Median");

        send("1,2026-01-01,250\n2,2026-01-01,600\n3,2026-01-01,95\n4,2026-01-01,520\n");

        eventually(() -> assertThat(browser.text("#fan .tip")).startsWith("2026-01Measured: 95"));
        assertThat(browser.series("#fan", "Previous median").subList(1, 24)).isEqualTo(before.subList(1, 24));
        JsonNode outlook = Outcome.of("replay", "--topic", "outlooks", site.flags())
                .succeeded()
                .out()
                .lines()
                .map(line -> new Outcome(0, line, "").json())
                .filter(line -> line.findPath("hydro_id").asInt() == 3)
                .reduce((earlier, later) -> later)
                .orElseThrow();
        assertThat(Double.parseDouble(browser.series("#fan", "Median").get(1)))
                .isCloseTo(outlook.findPath("stages").at("/0/p50").asDouble(), withinPercentage(1e-3))
                .isLessThan(Double.parseDouble(before.get(1)));
    }

    private void aSilentGaugeIsNamedAndThenEstimated() throws IOException {
        browser.show("nav a[href^='#studies']").click();
        send("1,2026-02-01,1500\n3,2026-02-01,150\n4,2026-02-01,450\n");

        eventually(() -> assertThat(browser.text("#study-list dd[data-key='Waits for']"))
                .isEqualTo("February 2026, ⚠ late from 1 of 4 hydros: " + SCRIPT));
        eventually(() -> assertThat(browser.text("#study-list dd[data-key=Estimated]"))
                .isEqualTo("1 hydro in February 2026: " + SCRIPT));

        browser.show("#study-list dd[data-key=Estimated] a").click();
        eventually(() -> assertThat(browser.text("#fan-title")).contains(SCRIPT));
        eventually(
                () -> assertThat(browser.series("#fan", "Estimated")).hasSize(2).startsWith("null"));
        assertThat(download("#fan-csv").get(1))
                .startsWith("'" + STUDY + ",2," + SCRIPT + ",2026-01-01,2026-02-01,600.0,,");

        browser.show("nav a[href^='#surprise']").click();
        eventually(() -> assertThat(browser.text("#drift"))
                .contains("A flow is far from what the model expected", "Alto da Serra"));
        assertThat(browser.texts("#noise-table tbody tr:first-child :is(a, .level3)"))
                .hasSize(2)
                .startsWith("Alto da Serra");
        assertThat(browser.texts("#noise-table tr:has(.estimate) a")).containsExactly(SCRIPT);

        browser.show("nav a[href^='#history']").click();
        String run = Outcome.of("editions", "--json", site.flags())
                .json()
                .at("/0/run")
                .asText();
        eventually(() -> assertThat(browser.text("#edition-table tbody tr:first-child"))
                .contains("2026-03-01", "Closed through 2026-02-28", SCRIPT, "afluente export " + run));
    }

    private void rejectedBytesStayText() throws Exception {
        browser.show("nav a[href^='#problems']").click();
        eventually(() -> assertThat(browser.text("#rejection-caption")).isEqualTo("No record was rejected."));
        try (var producer = new KafkaProducer<>(
                site.connection().clientProperties(Map.of()), new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>("afluente.observations", "=1+1", "<img src=x>\0"))
                    .get();
            eventually(() ->
                    assertThat(browser.texts("#rejection-table code")).containsExactly("=1+1", "<img src=x>\\x00"));
            browser.show("#rejection-table summary").sendKeys(Keys.ENTER);
            producer.send(new ProducerRecord<>("afluente.observations", "later", ""))
                    .get();
        }

        eventually(() -> assertThat(browser.texts("#rejection-table details")).hasSize(2));
        assertThat(browser.texts("#rejection-table details[open]:focus-within code"))
                .startsWith("=1+1");
        assertThat(download("#rejections-csv").get(2)).endsWith(",'=1+1,\"<img src=x>\\x00\"");
        assertThat(browser.texts("img, i, main script")).isEmpty();
    }

    private void aPlainRunHasABar(Path study, Site on) {
        Outcome.of("publish", study, "--set", "simulation.enabled=false", "--shard=1/2", "--partitions=1", on.flags())
                .succeeded();

        eventually(() -> assertThat(browser.text("#run-table tbody tr")).contains(STUDY, "Publishing"));
        assertThat(browser.number("document.querySelector('#run-table progress').position"))
                .isStrictlyBetween(0.0, 1.0);
    }

    private void everyViewFitsANarrowDarkScreenAndBackFindsThePlace() {
        browser.emulate(390, "dark");
        for (String view : List.of("studies", "outlook", "surprise", "history", "problems")) {
            browser.driver.get(page + "/#" + view);
            eventually(() -> assertThat(browser.driver.getTitle()).containsIgnoringCase(view));
            assertThat(browser.overflow()).as(view).isZero();
        }
        browser.driver.get(page + "/#history");
        eventually(() -> assertThat(browser.driver.getTitle()).contains("History"));
        WebElement link = browser.show("#edition-table a");
        double place = browser.number("scrollY");
        link.click();
        eventually(() -> assertThat(browser.number("scrollY")).isZero());
        browser.driver.navigate().back();
        eventually(() -> assertThat(browser.number("scrollY")).isPositive().isEqualTo(place));
        browser.emulate(0, "light");
    }

    private Child serve(Path study) {
        return Child.afluente(
                folder,
                "serve",
                "--roll",
                study,
                "--set",
                "simulation.enabled=false",
                "--grace=6s",
                "--partitions=1",
                "--kafka-port",
                ports[0],
                "--registry-port",
                ports[1],
                "--web-port",
                ports[2],
                "--json");
    }

    private void send(String rows) throws IOException {
        Path file = Files.writeString(folder.resolve("month.csv"), HEADER + rows);
        Outcome.of("send", STUDY, file, site.flags()).succeeded();
    }

    private List<String> download(String link) throws IOException {
        try (InputStream in =
                URI.create(browser.show(link).getDomProperty("href")).toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
        }
    }

    private Path copyOfTheBasin() throws IOException {
        Path copy = folder.resolve(STUDY);
        try (Stream<Path> files = Files.walk(Variant.BASIN)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(Variant.BASIN.relativize(file)));
            }
        }
        Path hydros = copy.resolve("system/hydros.json");
        Files.writeString(hydros, Files.readString(hydros).replace("Pedra Branca", SCRIPT));
        return copy;
    }
}
