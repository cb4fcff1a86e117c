package org.afluente.internal.study.noise;

/** The inverse of the standard normal distribution, to about 1e-16: Wichura's algorithm AS 241 (1988). */
public final class NormalQuantile {
    private static final double[] CENTRE_TOP = {
        3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
        45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227
    };
    private static final double[] CENTRE_BOTTOM = {
        1,
        42.31333070160091,
        687.1870074920579,
        5394.196021424751,
        21213.794301586597,
        39307.89580009271,
        28729.085735721943,
        5226.495278852854
    };
    private static final double[] NEAR_TOP = {
        1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
        1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 7.745450142783414e-4
    };
    private static final double[] NEAR_BOTTOM = {
        1,
        2.053191626637759,
        1.6763848301838038,
        0.6897673349851,
        0.14810397642748008,
        0.015198666563616457,
        5.475938084995345e-4,
        1.0507500716444169e-9
    };
    private static final double[] FAR_TOP = {
        6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487,
        0.026532189526576124, 0.0012426609473880784, 2.7115555687434876e-5, 2.0103343992922881e-7
    };
    private static final double[] FAR_BOTTOM = {
        1,
        0.599832206555888,
        0.1369298809227358,
        0.014875361290850615,
        7.868691311456133e-4,
        1.8463183175100548e-5,
        1.421511758316446e-7,
        2.0442631033899397e-15
    };

    private NormalQuantile() {}

    /** Always finite: the probability is first kept within [2⁻¹⁰²², 1 − 2⁻⁵²]. */
    public static double of(double probability) {
        double p = Math.min(Math.max(probability, Double.MIN_NORMAL), 1 - 0x1p-52);
        double offset = p - 0.5;
        if (Math.abs(offset) <= 0.425) {
            return offset * ratio(CENTRE_TOP, CENTRE_BOTTOM, 0.180625 - offset * offset);
        }
        double depth = Math.sqrt(-StrictMath.log(Math.min(p, 1 - p)));
        double size = depth <= 5 ? ratio(NEAR_TOP, NEAR_BOTTOM, depth - 1.6) : ratio(FAR_TOP, FAR_BOTTOM, depth - 5);
        return Math.copySign(size, offset);
    }

    private static double ratio(double[] top, double[] bottom, double x) {
        double numerator = 0;
        double denominator = 0;
        for (int power = top.length - 1; power >= 0; power--) {
            numerator = numerator * x + top[power];
            denominator = denominator * x + bottom[power];
        }
        return numerator / denominator;
    }
}
