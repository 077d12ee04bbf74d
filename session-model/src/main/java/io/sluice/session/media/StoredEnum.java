package io.sluice.session.media;

/** A constant with a number of its own in the stored format, so that reordering an enum changes nothing stored. */
public interface StoredEnum {
    int code();
}
