package io.sluice.session.media;

/** A constant with a number of its own in the stored format, so that reordering an enum changes nothing stored. */
public interface StoredEnum {
    /**
     * The code of an event type or ladder step that is stored by its label. Releases up to 0.2.0 refuse a session with a
     * code that they do not know, so every constant added since has this one.
     */
    int BY_LABEL = 0;

    int code();
}
