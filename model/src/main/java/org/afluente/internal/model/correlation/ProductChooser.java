package org.afluente.internal.model.correlation;

/** Chooses between the portable product and the one on the JDK's incubating Vector API. */
final class ProductChooser {
    private static final String VECTOR_MODULE = "jdk.incubator.vector";

    /** The Vector API is slow until the JIT has compiled it, so it gains only above this many multiplications. */
    private static final double WORTH_WARMING_UP = 1e10;

    private ProductChooser() {}

    static Product forWork(double multiplications) {
        return multiplications < WORTH_WARMING_UP ? new ColumnProduct() : Fastest.PRODUCT;
    }

    private static final class Fastest {
        static final Product PRODUCT = load();

        private static Product load() {
            try {
                // A JDK internal, which the start script exports: --add-modules would warn at every start.
                if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
                    Class.forName("jdk.internal.module.Modules")
                            .getMethod("loadModule", String.class)
                            .invoke(null, VECTOR_MODULE);
                }
                return Class.forName(ProductChooser.class.getPackageName() + ".TiledProduct")
                        .asSubclass(Product.class)
                        .getDeclaredConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException | LinkageError unavailable) {
                return new ColumnProduct();
            }
        }
    }
}
