package org.afluente.internal.report;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The machine's own Chromium, and what tests ask of a page. Both programs are named, so Selenium downloads nothing. */
public final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Held so that its level lasts. Selenium warns that it lacks DevTools bindings, which these tests do not use. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    public final ChromeDriver driver;

    public Browser(Path profile) {
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(find("CHROMIUM", "chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1280,1000",
                        "--user-data-dir=" + profile);
        if (System.getProperty("user.name").equals("root")) {
            // Chromium's sandbox refuses to start as root.
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(find("CHROMEDRIVER", "chromedriver"))
                .usingAnyFreePort()
                .build();
        driver = new ChromeDriver(service, options);
    }

    public static void eventually(ThrowingRunnable assertions) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(PATIENCE)
                .untilAsserted(assertions);
    }

    public Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    public double number(String expression) {
        return ((Number) run("return " + expression)).doubleValue();
    }

    public WebElement show(String selector) {
        WebElement element = driver.findElement(By.cssSelector(selector));
        run("arguments[0].scrollIntoView({block: 'center'})", element);
        return element;
    }

    public String text(String selector) {
        return String.join("\n", texts(selector));
    }

    public List<String> texts(String selector) {
        return strings(
                "[...document.querySelectorAll(arguments[0])].map(each => each.textContent.slice(0, 5000))", selector);
    }

    public List<String> strings(String expression, Object... arguments) {
        return ((List<?>) run("return " + expression, arguments))
                .stream().map(String::valueOf).toList();
    }

    /** To whatever has the focus. */
    public void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** The values of a chart's series, where a gap is "null". Empty until it is drawn. */
    public List<String> series(String chart, String name) {
        show(chart);
        return strings(
                "echarts.getInstanceByDom(document.querySelector(arguments[0]))?.getOption()?.series.find(each => each.name === arguments[1])?.data ?? []",
                chart,
                name);
    }

    /** A width of 0 is the window's own. */
    public void emulate(int width, String scheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", width == 0 ? 0 : 800, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    }

    /** How far the page goes on to the right of the window. */
    public double overflow() {
        return number("document.documentElement.scrollWidth - document.documentElement.clientWidth");
    }

    /** Since the last call. It also shows whatever a page tried to fetch or run against its policy. */
    public List<String> console() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }

    /** Skips the calling test where the program is absent, except in CI, where that is a failure. */
    private static File find(String variable, String... names) {
        if (System.getenv(variable) != null) {
            return new File(System.getenv(variable));
        }
        String message = "No " + names[0] + " on PATH; install it, or set " + variable + " to its path";
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst()
                .orElseGet(() -> System.getenv("CI") == null ? abort(message) : fail(message));
    }
}
