package org.afluente.internal.embedded;

/** A refusal in the registry's protocol. The HTTP status is the code's first three digits. */
final class RegistryError extends RuntimeException {
    static final int NO_SUBJECT = 40401;
    static final int NO_VERSION = 40402;
    static final int NO_SCHEMA = 40403;
    static final int SUBJECT_NOT_DELETED = 40405;
    static final int VERSION_NOT_DELETED = 40407;
    static final int NO_SUBJECT_LEVEL = 40408;
    static final int INCOMPATIBLE = 40901;
    static final int INVALID_SCHEMA = 42201;
    static final int INVALID_VERSION = 42202;
    static final int INVALID_LEVEL = 42203;
    static final int NOT_PERMITTED = 42205;
    static final int STILL_REFERENCED = 42206;
    static final int INVALID_SUBJECT = 42208;
    static final int STORE_FAILED = 50001;
    private static final long serialVersionUID = 1;

    private final int code;

    RegistryError(int code, String message) {
        super(message);
        this.code = code;
    }

    int code() {
        return code;
    }

    int status() {
        return code < 1000 ? code : code / 100;
    }
}
