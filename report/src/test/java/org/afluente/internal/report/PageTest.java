package org.afluente.internal.report;

import static org.afluente.internal.report.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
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
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Opens the page from a file, in a real browser. */
class PageTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final List<String> NAMES =
            List.of("<script>", "</script><!--<img src=x>", "{{script}} $1 {a|b} &amp; \"Três\"");

    @TempDir
    static Path folder;

    private static Browser browser;

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void theConsoleIsClean() {
        if (browser != null) {
            assertThat(browser.console()).isEmpty();
            browser.emulate(0, "light");
        }
    }

    @Test
    void everyChartIsDrawnAndALinkChoosesItsPlant() throws IOException {
        TestCase study = Cases.trueModel(3, 30, 1);
        Cases.history(study, 1)[123] = 5_000;
        Figures figures = open(study);

        assertThat(browser.text("#headline")).isEqualTo("1 of 3 plants needs a look.");
        assertThat(browser.text("#fan-title")).contains("Hydro 1");
        assertThat(browser.text("#concerns")).contains("5,000 m³/s in 1980-04");
        assertThat(drawAll()).isEqualTo(16);

        browser.show("#filter").sendKeys("2");
        assertThat(browser.texts("#plant-table a")).containsExactly("Hydro 2");
        browser.show("#plant-table a").click();

        double median = figures.plants().get(2).series().fan().p50()[0];
        eventually(() -> {
            Object drawn = browser.run(
                    "return echarts.getInstanceByDom(document.getElementById('fan')).getOption().series[2].data[0]");
            assertThat(((Number) drawn).doubleValue()).isCloseTo(median, within(1e-3));
        });
        assertThat(browser.texts("#concerns li")).isEmpty();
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

        assertThat(browser.text("#fan-caption")).endsWith("They follow the forecast of 1 plant.");
        assertThat(painted("#fan")).contains("Forecast", "Members' range");
        assertThat(tooltip("#fan")).contains("Forecast: 60 (40 to 90)");
    }

    @Test
    void twoModelsStandSideBySide() throws IOException {
        TestCase study = Cases.fitted(2, 12, 30, 1);
        Figures other = Cases.figures(Cases.withSetting(study, "estimation.max_order", "<b>6"));
        study.estimation = Estimation.classical(0, false, 30);
        open(Cases.figures(Cases.withSetting(study, "estimation.max_order", "0"))
                .beside(other, List.of("estimation.max_order=<b>6")));

        assertThat(browser.texts("#remedy-table code")).containsExactly("--set estimation.max_order=6");
        String own = "This model: PAR(p), normal noise (estimation.max_order=0)";
        String rival = "Against: PAR(p), normal noise (estimation.max_order=<b>6)";
        assertThat(browser.texts("#models .model")).containsExactly(own, rival);
        assertThat(browser.texts("figure:has(#lag1) .model")).containsExactly(own, rival);
        assertThat(browser.texts("figure:has(#fan) .model")).containsExactly(own);
        assertThat(browser.texts(".card:not(:has(.model), #warning-list)")).isEmpty();
        eventually(() -> assertThat(browser.series("#lag1", "Against")).isNotEmpty());
        eventually(() -> assertThat(browser.series("#fan", "Median")).isNotEmpty());
        assertThat(colours("#fan")).doesNotContain(colours("#lag1").get(2));
        assertThat(browser.texts("#score-table tbody tr:first-child td"))
                .containsExactly("Plants that need a look", "2", "✓ 0", "0");
        assertThat(browser.texts("#annual-table th")).contains("Against, median");
        assertThat(tooltip("#lag1")).contains("Against: 0.");
        browser.show("#by-year").click();
        assertThat(browser.text("#correlation-caption")).contains("dry in the same years");
    }

    @Test
    void theAddressHoldsTheStateThroughBackAndAReload() throws IOException {
        Figures figures = open(Cases.trueModel(3, 30, 1));
        String page = browser.driver.getCurrentUrl();
        browser.driver.get(page + "#plant-2");
        browser.show("#by-year").click();
        browser.show("#plant-table th:nth-child(2) button").click();
        browser.show("#filter").sendKeys("hydro");
        browser.show("nav a[href^='#correlation']").click();
        browser.show("nav a[href^='#plant']").click();
        Runnable isAsItWasLeft = () -> eventually(() -> {
            assertThat(browser.texts("#plant-choice :checked")).containsExactly("Hydro 2 (2)");
            assertThat(Double.parseDouble(browser.series("#fan", "Median").stream()
                            .findFirst()
                            .orElse("0")))
                    .isCloseTo(figures.plants().get(2).series().fan().p50()[0], within(1e-3));
            assertThat(browser.texts("#by-year:checked")).hasSize(1);
            assertThat(browser.text("#correlation-caption")).contains("dry in the same years");
            assertThat(browser.show("#filter").getDomProperty("value")).isEqualTo("hydro");
            assertThat(browser.texts("#plant-table a")).containsExactly("Hydro 2", "Hydro 1", "Hydro 0");
        });
        isAsItWasLeft.run();

        browser.driver.get("about:blank");
        browser.driver.navigate().back();
        isAsItWasLeft.run();
        browser.driver.navigate().refresh();
        isAsItWasLeft.run();

        browser.driver.get(page + "#plant-77");
        eventually(() -> assertThat(browser.text("#unknown-plant")).contains("“77”", "Hydro 0"));
        assertThat(browser.texts("#by-year:checked")).isEmpty();
    }

    @Test
    void theKeyboardFollowsALinkAndReadsEveryChart() throws IOException {
        Figures figures = open(Cases.trueModel(3, 30, 1));
        browser.show("#plant-table a[href='#plant-1']").sendKeys(Keys.ENTER);
        browser.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ARROW_RIGHT);

        double median = figures.plants().get(1).series().fan().p50()[1];
        assertThat(browser.text("#fan .readout"))
                .contains(figures.study().calendar().stageDates().get(1).substring(0, 7))
                .containsPattern("Median " + (median >= 100 ? Math.round(median) : (long) median) + "\\b");
        browser.show("#map-record").sendKeys(Keys.ARROW_DOWN, Keys.END);
        assertThat(browser.text(".readout")).startsWith("Hydro 1 and Hydro 2");
        for (WebElement chart : browser.driver.findElements(By.cssSelector(".chart:not(#negative)"))) {
            chart.sendKeys(Keys.END);
            assertThat(browser.text("#" + chart.getDomAttribute("id") + " .tip"))
                    .containsPattern("\\d");
        }
    }

    @Test
    void aNarrowDarkScreenLosesNothing() throws IOException {
        TestCase study = Cases.trueModel(24, 30, 1);
        Cases.history(study, 1)[123] = 5_000;
        open(study);
        browser.emulate(390, "dark");

        assertThat(browser.show("#suspect-table .prose:is(td)").getSize().width).isGreaterThan(300);
        eventually(() -> assertThat(browser.text("#plant-table .hint")).contains("more columns"));
        assertThat(
                        browser.number(
                                "Math.max(...[...document.querySelectorAll('nav a')].map(a => a.getBoundingClientRect().right))"))
                .isLessThan(390);
        browser.show("#map-record");
        eventually(() -> assertThat(browser.strings(
                        "[echarts.getInstanceByDom(byId('map-record'))?.getOption()].map(own => own?.backgroundColor)"))
                .containsExactly("#19232e"));
        // Each name stands on both axes, and needs a line's height of the map's 250 px.
        assertThat(painted("#map-record").stream()
                        .filter(text -> text.startsWith("Hydro"))
                        .count())
                .isBetween(8L, 2L * 250 / 14);
        assertThat(browser.overflow()).isZero();
    }

    @Test
    void paperHasTheMapsTheLastMonthTheHeadingsAndTheWarnings() throws IOException {
        // So many that a screen gets its maps piece by piece, and the table needs a second sheet.
        TestCase study = Cases.fitted(56, 12, 12, 1);
        Figures figures = open(study);
        assertThat(browser.texts("#warning-list details:not([open])")).isNotEmpty();
        browser.run(
                "addEventListener('beforeprint', () => (window.fanEnd = byId('fan').querySelector('canvas').getBoundingClientRect().right"
                        + " - document.body.getBoundingClientRect().left))");

        Object printed = browser.driver
                .executeCdpCommand("Page.printToPDF", Map.of("paperWidth", 8.27, "paperHeight", 11.69))
                .get("data");

        try (PDDocument pdf = Loader.loadPDF(Base64.getDecoder().decode((String) printed))) {
            String words = new PDFTextStripper().getText(pdf).replaceAll("\\s+", " ");
            assertThat(words)
                    .contains(figures.warnings()
                            .get(figures.warnings().size() - 1)
                            .message());
            assertThat(words.split("Highest order", -1))
                    .as("a heading on each sheet of the table")
                    .hasSizeGreaterThan(2);
            long darkest = 0;
            for (int sheet = 0; sheet < pdf.getNumberOfPages(); sheet++) {
                BufferedImage image = new PDFRenderer(pdf).renderImage(sheet);
                darkest += IntStream.of(
                                image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                        .filter(colour -> colour == 0xff134b86)
                        .count();
            }
            // Each map's diagonal is 1, the darkest blue, and a cell of it has at least 2 by 2 whole pixels.
            assertThat(darkest).isGreaterThan(2 * 56 * 4);
        }
        assertThat(browser.number("fanEnd"))
                .as("within the 186 mm between the margins")
                .isLessThan(703);
        assertThat(browser.texts("#warning-list details:not([open])")).isNotEmpty();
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

        assertThat(browser.texts("#suspect-table a")).containsExactlyInAnyOrderElementsOf(NAMES);
        assertThat(browser.texts("#plant-table a")).isEqualTo(NAMES);
        assertThat(browser.texts("#extremes a")).containsAll(NAMES);
        assertThat(browser.texts("#plant-choice option")).anyMatch(option -> option.startsWith(NAMES.get(1)));
        assertThat(browser.text("#warning-list")).contains(NAMES);
        assertThat(tooltip("#map-record")).contains(NAMES.get(1));
        assertThat(tooltip("#mean")).contains("<img src=y>");
        assertThat(painted("#map-record")).contains(NAMES.get(0), "</script><!--<…", "{{script}} $1 …");
        assertThat(painted("#mean")).contains("<img src=y>");

        // No chart has names in its legend, so one is made from the page's own parts.
        browser.run(
                "draw('fan', () => seriesChart(['a'], arguments[0].map((name) => line(name, [1], 'red')), () => arguments[0]))",
                NAMES);
        assertThat(tooltip("#fan")).contains(NAMES);
        assertThat(painted("#fan")).containsAll(NAMES);
        assertThat(browser.texts("script")).hasSize(3);
        assertThat(browser.texts("img")).isEmpty();
    }

    @Test
    void sectionsWithNothingToShowAreLeftOut() throws IOException {
        open(new TestCase(1, 1, 1).withStats());
        assertThat(browser.texts("nav a")).containsExactly("Verdict", "Plant", "Opening tree", "Warnings");
        assertThat(drawAll()).isEqualTo(13);

        open(new TestCase(0, 2, 2));
        assertThat(browser.texts("nav a")).containsExactly("Verdict", "Warnings");
    }

    @Test
    void aHindcastDrawsItsRanksAndSkillAndKeepsNamesAsText() throws IOException {
        TestCase study = Cases.fitted(3, 12, 25, 1);
        for (int plant = 0; plant < NAMES.size(); plant++) {
            study.hydros.set(plant, new Entity(EntityClass.INFLOW, plant, NAMES.get(plant), 0));
        }
        HindcastFigures other =
                new Hindcast(Cases.withSetting(study, "estimation.max_order", "<b>6"), null, "").run(1, () -> {});
        study.estimation = Estimation.classical(0, false, 30);
        HindcastFigures figures = new Hindcast(study.data(), null, "").run(1, () -> {});
        open(Page.of(figures.beside(other, List.of("estimation.max_order=<b>6"))));

        assertThat(browser.text("#headline")).isEqualTo(figures.verdict().headline());
        assertThat(browser.text("#notes")).contains("estimation.max_order=<b>6");
        assertThat(drawAll()).isEqualTo(7);
        assertThat(browser.texts("#plant-table a")).containsExactlyInAnyOrderElementsOf(NAMES);
        assertThat(browser.text("#warning-list")).contains(NAMES);
        assertThat(tooltip("#plant-skill")).containsAnyOf(NAMES.toArray(String[]::new));
        assertThat(browser.texts("img")).isEmpty();

        browser.show("#plant-table a[href='#plant-2']").click();
        HindcastFigures.Scores scores = other.plants().get(2).leads().get(1);
        eventually(() -> {
            browser.show("#ranks-1");
            // The second model's two end bars are what its 90% band misses.
            Object outside = browser.run(
                    "const bars = echarts.getInstanceByDom(document.getElementById('ranks-1')).getOption().series[1].data;"
                            + " return bars[0] + bars[19]");
            assertThat(((Number) outside).doubleValue()).isCloseTo(1 - scores.coverage90(), within(1e-6));
        });
        assertThat(browser.text("#score-table tbody tr:nth-child(2) td:nth-child(3)"))
                .endsWith(String.format(Locale.ROOT, "%.1f%%", 100 * scores.skill()));
        boolean ownIsBetter = figures.plants().get(2).leads().get(1).skill() > scores.skill();
        assertThat(browser.texts("#score-table tbody tr:nth-child(2) td").subList(1, 3))
                .map(cell -> cell.startsWith("✓"))
                .containsExactly(ownIsBetter, !ownIsBetter);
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
            browser = new Browser(folder.resolve("profile"));
        }
        Path page = Files.writeString(Files.createTempFile(folder, "report", ".html"), html);
        browser.driver.get(page.toUri().toString());
    }

    private static int drawAll() {
        List<WebElement> charts = browser.driver.findElements(By.className("chart"));
        for (WebElement chart : charts) {
            browser.run("arguments[0].scrollIntoView({block: 'center'})", chart);
            await().pollInterval(Duration.ofMillis(10))
                    .atMost(PATIENCE)
                    .until(() -> !chart.findElements(By.tagName("canvas")).isEmpty());
        }
        return charts.size();
    }

    private static String tooltip(String chart) {
        WebElement host = browser.show(chart);
        await().atMost(PATIENCE).until(() -> {
            new Actions(browser.driver)
                    .moveToElement(host, 30, 0)
                    .moveByOffset(2, 2)
                    .perform();
            return !browser.texts(chart + " .tip").isEmpty();
        });
        return browser.text(chart + " .tip");
    }

    private static List<String> colours(String chart) {
        return browser.strings(
                "echarts.getInstanceByDom(document.querySelector(arguments[0])).getOption().series.map(each => each.color)",
                chart);
    }

    /** The pieces of text on a chart's canvas: its legend and the labels of its axes. */
    private static List<String> painted(String chart) {
        return browser.strings(
                "echarts.getInstanceByDom(document.querySelector(arguments[0])).getZr().storage.getDisplayList(true).map(each => each.style.text)",
                chart);
    }
}
