package io.sluice.adapter.rest;

import io.sluice.adapter.negotiation.RefusedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields that a write can have, in its JSON body or its query string. */
enum Field {
    FROM("from", "Who wrote the SDP or, in a rollback, the offer"),
    SDP("sdp", "The SDP, or a multipart body that holds it"),
    DIALOG("dialog", "The callee's tag"),
    ICID("icid", "The IMS charging identifier, which is passed to the GGSN"),
    CALL_ID("callId", "The SIP Call-ID, by which an operator can find the session"),
    SIDE("side", "Whether the UE calls or is called; by default originating if the UE made the first offer"),
    GROUPS("groups", "Lists of component numbers that may share a bearer only with each other"),
    EARLY_MEDIA("earlyMedia", "The value of a trusted P-Early-Media header"),
    PROVISIONAL("provisional", "The answer came in a 18x to a re-INVITE, so a rollback can undo it"),
    CLOSED("closed", "True closes the gates named, false lifts that"),
    COMPONENT("component", "The number of an m= line, from 1; by default all"),
    DIRECTION("direction", "By default both");

    private static final List<Field> ALL = List.of(values());

    private final String key;
    private final String description;

    Field(String key, String description) {
        this.key = key;
        this.description = description;
    }

    /** Null for a name that is like no field's. One that is only nearly right is refused, not passed over. */
    static @Nullable Field named(String name) {
        for (Field field : ALL) {
            if (field.key.equals(name)) {
                return field;
            }
        }
        String plain = name.strip().replace("_", "").replace("-", "");
        for (Field field : ALL) {
            if (field.key.equalsIgnoreCase(plain)) {
                throw RefusedException.badRequest(
                        "unknown field " + RequestFields.quoted(name) + ": it is spelled '" + field.key + "'");
            }
        }
        return null;
    }

    String key() {
        return key;
    }

    String description() {
        return description;
    }
}
