package org.afluente.internal.schemas.avro;

/**
 * The registry works, and gives no schema for the record's id. Unlike other bad records, this one may be sound and have
 * been written with another registry.
 */
public final class UnknownSchemaException extends BadRecordException {
    private static final long serialVersionUID = 1;

    public UnknownSchemaException(String reason) {
        super(reason);
    }
}
