package org.afluente.internal.study.correlation;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets {@code TiledProduct} compiled on a thread of its own. The Vector API is far slower until then, and
 * stays so on a JVM without the optimising compiler, so tiles are used only once they have beaten the plain loops.
 */
final class TileWarmUp {
    private static final String VECTOR_MODULE = "jdk.incubator.vector";
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** Leaves the processor to the compiler and to the real work. */
    private static final Duration PAUSE = Duration.ofMillis(10);

    private static final AtomicBoolean STARTED = new AtomicBoolean();
    private static volatile boolean succeeded;

    private TileWarmUp() {}

    /** Only the first call does anything, since all matrices share the compiled code. */
    static void start(double[][] columns) {
        if (STARTED.compareAndSet(false, true)) {
            Thread thread = new Thread(
                    () -> load(columns).ifPresent(tiled -> race(tiled, new ColumnProduct(columns), columns.length)),
                    "afluente-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    static boolean succeeded() {
        return succeeded;
    }

    /** Empty where the JVM does not give the Vector API, or its registers are too wide for so small a matrix. */
    static Optional<Product> load(double[][] columns) {
        try {
            // A JDK internal, which the start script exports: --add-modules would warn at every start.
            if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, VECTOR_MODULE);
            }
            return Optional.of(Class.forName(TileWarmUp.class.getPackageName() + ".TiledProduct")
                    .asSubclass(Product.class)
                    .getDeclaredConstructor(double[][].class)
                    .newInstance((Object) columns));
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return Optional.empty();
        }
    }

    private static void race(Product tiled, Product portable, int size) {
        double[][] in = new double[Product.GROUP][size];
        double[][] out = new double[Product.GROUP][size];
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        long fastestPortable = Long.MAX_VALUE;
        while (!succeeded && System.nanoTime() < deadline) {
            for (int lap = 0; lap < 4; lap++) {
                fastestPortable = Math.min(fastestPortable, nanos(portable, in, out));
            }
            for (int lap = 0; lap < 4; lap++) {
                succeeded |= nanos(tiled, in, out) < fastestPortable;
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static long nanos(Product product, double[][] in, double[][] out) {
        long start = System.nanoTime();
        product.multiply(in, out, in.length);
        return System.nanoTime() - start;
    }
}
