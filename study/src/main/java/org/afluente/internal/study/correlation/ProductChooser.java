package org.afluente.internal.study.correlation;

/** Multiplies with plain loops, and in tiles once {@link TileWarmUp} has found those faster. */
final class ProductChooser implements Product {
    /** A smaller matrix does not fill a tile. */
    private static final int SMALLEST_TILED = 32;

    /** In a run of fewer multiplications, compiling the tiles takes more time than they save. */
    private static final double WORTH_WARMING_UP = 1e10;

    private final long entries;
    private final TileWarmUp tiles;

    /** Tiles take the place of the columns, so that a matrix is held once. */
    private volatile Product product;

    private volatile boolean awaitsTiles;

    ProductChooser(double[][] columns, TileWarmUp tiles) {
        this.tiles = tiles;
        entries = (long) columns.length * columns[0].length;
        product = new ColumnProduct(columns);
        awaitsTiles = columns[0].length >= SMALLEST_TILED;
    }

    /** Starts the warm-up if a run of this many vectors gains by it. */
    void expect(long vectors) {
        if (awaitsTiles && (double) vectors * (double) entries >= WORTH_WARMING_UP) {
            tiles.start();
        }
    }

    @Override
    public void multiply(double[][] in, double[][] out, int count) {
        if (awaitsTiles && tiles.succeeded() && product instanceof ColumnProduct plain) {
            awaitsTiles = false;
            product = tiles.load(plain.columns()).orElse(plain);
        }
        product.multiply(in, out, count);
    }
}
