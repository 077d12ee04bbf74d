package io.sluice.adapter.sdp;

import io.sluice.session.Labels;
import io.sluice.session.media.StoredEnum;

/** The media of an {@code m=} line. */
public enum MediaType implements StoredEnum {
    AUDIO(1),
    VIDEO(2),
    APPLICATION(3),
    CONTROL(4),
    DATA(5),
    TEXT(6),
    MESSAGE(7),
    IMAGE(8),
    OTHER(9);

    private final String word = Labels.of(this);
    private final int code;

    MediaType(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }

    public String word() {
        return word;
    }

    public boolean isAudioOrVideo() {
        return this == AUDIO || this == VIDEO;
    }
}
