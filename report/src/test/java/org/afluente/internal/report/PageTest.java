package org.afluente.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.afluente.internal.fit.Prepared;
import org.afluente.internal.fit.TestCase;
import org.afluente.internal.model.EntityClass;
import org.afluente.internal.model.input.Entity;
import org.afluente.internal.model.input.Estimation;
import org.afluente.internal.model.input.Seasons;
import org.afluente.internal.model.run.ForecastBand;
import org.afluente.internal.report.figures.Figures;
import org.afluente.internal.report.hindcast.Hindcast;
import org.afluente.internal.report.hindcast.HindcastFigures;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Opens the page from a file, in a real browser. */
class PageTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final List<String> NAMES =
            List.of("<script>", "</script><!--<img src=x>", "{{script}} $1 {a|b} &amp; \"Três\"");

    @TempDir
    static Path folder;

    private static ChromeDriver browser;

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    /** The console also shows whatever the page tried to fetch or run against its policy. */
    @AfterEach
    void theConsoleIsClean() {
        if (browser != null) {
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        }
    }

    @Test
    void everyChartIsDrawnAndALinkChoosesItsPlant() throws IOException {
        TestCase study = Cases.trueModel(3, 30, 1);
        Cases.history(study, 1)[123] = 5_000;
        Figures figures = open(study);

        assertThat(text("#headline")).isEqualTo("1 of 3 plants needs a look.");
        assertThat(text("#fan-title")).contains("Hydro 1");
        assertThat(text("#concerns")).contains("5,000 m³/s in 1980-04");
        assertThat(drawAll()).isEqualTo(16);

        show("#filter").sendKeys("2");
        assertThat(texts("#plant-table a")).containsExactly("Hydro 2");
        show("#plant-table a").click();

        double median = figures.plants().get(2).series().fan().p50()[0];
        await().atMost(PATIENCE).untilAsserted(() -> {
            Object drawn = browser.executeScript(
                    "return echarts.getInstanceByDom(document.getElementById('fan')).getOption().series[2].data[0]");
            assertThat(((Number) drawn).doubleValue()).isCloseTo(median, within(1e-3));
        });
        assertThat(texts("#concerns li")).isEmpty();
    }

    @Test
    void forecastIsDrawnOverTheFan() throws IOException {
        ForecastBand band = ForecastBand.empty(12);
        IntStream.range(0, 12).forEach(stage -> band.set(stage, new double[] {40, 50, 90}));
        open(Analysis.of(
                Cases.trueModel(1, 30, 1).data(),
                Cases.ownStudy(1)
                        .andThen(own -> new Prepared(own.model(), own.horizon(), own.study(), Map.of(0, band))),
                1,
                () -> {}));

        assertThat(text("#fan-caption")).endsWith("They follow the forecast of 1 plant.");
        assertThat(painted("#fan")).contains("Forecast", "Members' range");
        assertThat(tooltip("#fan")).contains("Forecast: 60 (40 to 90)");
    }

    @Test
    void twoModelsStandSideBySide() throws IOException {
        TestCase study = Cases.fitted(2, 12, 30, 1);
        Figures other = Cases.figures(study);
        study.estimation = Estimation.classical(0, false, 30);
        open(Cases.figures(study).beside(other, List.of("estimation.max_order=<b>6")));

        assertThat(texts("#remedy-table code")).containsExactly("--set estimation.max_order=6");
        assertThat(text("#models-caption")).contains("estimation.max_order=<b>6");
        assertThat(texts("#score-table tbody tr:first-child td"))
                .containsExactly("Plants that need a look", "2", "0", "0");
        assertThat(texts("#annual-table th")).contains("Against, median");
        assertThat(tooltip("#lag1")).contains("Against: 0.");
        show("#by-year").click();
        assertThat(text("#correlation-caption")).contains("dry in the same years");
    }

    @Test
    void namesStayTextEverywhere() throws IOException {
        TestCase study = Cases.trueModel(3, 30, 1);
        for (int plant = 0; plant < NAMES.size(); plant++) {
            study.hydros.set(plant, new Entity(EntityClass.INFLOW, plant, NAMES.get(plant), 0));
            Cases.history(study, plant)[123] = 5_000;
        }
        study.seasons = new Seasons(
                Seasons.Cycle.MONTHLY,
                IntStream.range(0, 12)
                        .mapToObj(id -> new Seasons.Season(id, "<img src=y>", id + 1, 1, id + 1, 31))
                        .toList());
        open(study);

        assertThat(texts("#suspect-table a")).containsExactlyInAnyOrderElementsOf(NAMES);
        assertThat(texts("#plant-table a")).isEqualTo(NAMES);
        assertThat(texts("#extremes a")).containsAll(NAMES);
        assertThat(texts("#plant-choice option")).anyMatch(option -> option.startsWith(NAMES.get(1)));
        assertThat(text("#warning-list")).contains(NAMES);
        assertThat(tooltip("#map-record")).contains(NAMES.get(1));
        assertThat(tooltip("#mean")).contains("<img src=y>");
        assertThat(painted("#map-record")).contains(NAMES.get(0), "</script><!--<…", "{{script}} $1 …");
        assertThat(painted("#mean")).contains("<img src=y>");

        // No chart has names in its legend, so one is made from the page's own parts.
        browser.executeScript(
                "draw('fan', () => seriesChart(['a'], arguments[0].map((name) => line(name, [1], 'red')), () => arguments[0]))",
                NAMES);
        assertThat(tooltip("#fan")).contains(NAMES);
        assertThat(painted("#fan")).containsAll(NAMES);
        assertThat(texts("script")).hasSize(3);
        assertThat(texts("img")).isEmpty();
    }

    @Test
    void sectionsWithNothingToShowAreLeftOut() throws IOException {
        open(new TestCase(1, 1, 1).withStats());
        assertThat(texts("nav a")).containsExactly("Verdict", "Plant", "Opening tree", "Warnings");
        assertThat(drawAll()).isEqualTo(13);

        open(new TestCase(0, 2, 2));
        assertThat(texts("nav a")).containsExactly("Verdict", "Warnings");
    }

    @Test
    void aHindcastDrawsItsRanksAndSkillAndKeepsNamesAsText() throws IOException {
        TestCase study = Cases.fitted(3, 12, 25, 1);
        for (int plant = 0; plant < NAMES.size(); plant++) {
            study.hydros.set(plant, new Entity(EntityClass.INFLOW, plant, NAMES.get(plant), 0));
        }
        HindcastFigures other = new Hindcast(study.data(), null, "").run(1, () -> {});
        study.estimation = Estimation.classical(0, false, 30);
        HindcastFigures figures = new Hindcast(study.data(), null, "").run(1, () -> {});
        open(Page.of(figures.beside(other, List.of("estimation.max_order=<b>6"))));

        assertThat(text("#headline")).isEqualTo(figures.verdict().headline());
        assertThat(text("#notes")).contains("estimation.max_order=<b>6");
        assertThat(drawAll()).isEqualTo(7);
        assertThat(texts("#plant-table a")).containsExactlyInAnyOrderElementsOf(NAMES);
        assertThat(text("#warning-list")).contains(NAMES);
        assertThat(tooltip("#plant-skill")).containsAnyOf(NAMES.toArray(String[]::new));
        assertThat(texts("img")).isEmpty();

        show("#plant-table a[href='#plant-2']").click();
        HindcastFigures.Scores scores = other.plants().get(2).leads().get(1);
        await().atMost(PATIENCE).untilAsserted(() -> {
            show("#ranks-1");
            // The second model's two end bars are what its 90% band misses.
            Object outside = browser.executeScript(
                    "const bars = echarts.getInstanceByDom(document.getElementById('ranks-1')).getOption().series[1].data;"
                            + " return bars[0] + bars[19]");
            assertThat(((Number) outside).doubleValue()).isCloseTo(1 - scores.coverage90(), within(1e-6));
        });
        assertThat(text("#score-table tbody tr:nth-child(2) td:nth-child(3)"))
                .isEqualTo(String.format(Locale.ROOT, "%.1f%%", 100 * scores.skill()));
    }

    private static Figures open(TestCase study) throws IOException {
        return open(Cases.figures(study));
    }

    private static Figures open(Figures figures) throws IOException {
        open(Page.of(figures));
        return figures;
    }

    private static void open(String html) throws IOException {
        if (browser == null) {
            browser = Browser.start(folder.resolve("profile"));
        }
        Path page = Files.writeString(Files.createTempFile(folder, "report", ".html"), html);
        browser.get(page.toUri().toString());
    }

    private static int drawAll() {
        List<WebElement> charts = browser.findElements(By.className("chart"));
        for (WebElement chart : charts) {
            browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", chart);
            await().pollInterval(Duration.ofMillis(10))
                    .atMost(PATIENCE)
                    .until(() -> !chart.findElements(By.tagName("canvas")).isEmpty());
        }
        return charts.size();
    }

    private static String tooltip(String chart) {
        WebElement host = show(chart);
        await().atMost(PATIENCE).until(() -> {
            new Actions(browser).moveToElement(host, 30, 0).moveByOffset(2, 2).perform();
            return !texts(chart + " .tip").isEmpty();
        });
        return text(chart + " .tip");
    }

    /** The pieces of text on a chart's canvas: its legend and the labels of its axes. */
    private static List<String> painted(String chart) {
        return strings(browser.executeScript(
                "return echarts.getInstanceByDom(document.querySelector(arguments[0])).getZr().storage.getDisplayList(true).map(each => each.style.text)",
                chart));
    }

    private static WebElement show(String selector) {
        WebElement element = browser.findElement(By.cssSelector(selector));
        browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
        return element;
    }

    private static String text(String selector) {
        return String.join("\n", texts(selector));
    }

    private static List<String> texts(String selector) {
        return strings(browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent.slice(0, 5000))",
                selector));
    }

    private static List<String> strings(Object list) {
        return ((List<?>) list).stream().map(String::valueOf).toList();
    }
}
