package org.afluente.internal.schemas.avro;

/** Bytes that cannot be decoded, so a retry is useless. The message is a reason, without a full stop. */
public sealed class BadRecordException extends RuntimeException permits UnknownSchemaException {
    private static final long serialVersionUID = 1;

    public BadRecordException(String reason) {
        super(reason);
    }

    public BadRecordException(String reason, Throwable cause) {
        super(reason, cause);
    }
}
