package io.sluice.adapter.rest;

import static io.sluice.adapter.rest.Field.CALL_ID;
import static io.sluice.adapter.rest.Field.CLOSED;
import static io.sluice.adapter.rest.Field.COMPONENT;
import static io.sluice.adapter.rest.Field.DIALOG;
import static io.sluice.adapter.rest.Field.DIRECTION;
import static io.sluice.adapter.rest.Field.FROM;
import static io.sluice.adapter.rest.Field.GROUPS;
import static io.sluice.adapter.rest.Field.ICID;
import static io.sluice.adapter.rest.Field.PROVISIONAL;
import static io.sluice.adapter.rest.Field.SDP;
import static io.sluice.adapter.rest.Field.SIDE;

import io.sluice.session.Labels;
import java.util.List;

/** What can be done to a session. The label is the last segment of the route, and the name in metrics. */
enum SessionRoute {
    OFFER("An SDP offer; the first creates the session"),
    ANSWER("An SDP answer"),
    EARLY_MEDIA("A P-Early-Media header that came with no SDP"),
    CONFIRM("A 2xx to an INVITE"),
    ROLLBACK("An offer was rejected"),
    END_DIALOG("An early dialog has ended"),
    REFRESH("A session refresh with no SDP"),
    GATES("An operator closes gates, or lifts that"),
    RELEASE("The call is over"),
    REVOKE("Release with no grace"),
    GET("The session"),
    EVENTS("The session's latest events, oldest first"),
    EXPLAIN("The rule and the SDP lines behind each rate, class, filter and gate");

    private final String label = Labels.of(this);
    private final String summary;

    SessionRoute(String summary) {
        this.summary = summary;
    }

    String label() {
        return label;
    }

    String summary() {
        return summary;
    }

    boolean isRead() {
        return this == GET || this == EVENTS || this == EXPLAIN;
    }

    boolean endsSession() {
        return this == RELEASE || this == REVOKE;
    }

    boolean takesSdp() {
        return this == OFFER || this == ANSWER;
    }

    List<Field> required() {
        return switch (this) {
            case OFFER, ANSWER -> List.of(FROM, SDP);
            case EARLY_MEDIA -> List.of(Field.EARLY_MEDIA);
            case END_DIALOG -> List.of(DIALOG);
            case GATES -> List.of(CLOSED);
            default -> List.of();
        };
    }

    List<Field> optional() {
        return switch (this) {
            case OFFER -> List.of(DIALOG, ICID, CALL_ID, SIDE, GROUPS);
            case ANSWER -> List.of(DIALOG, ICID, GROUPS, Field.EARLY_MEDIA, PROVISIONAL);
            case EARLY_MEDIA, CONFIRM, RELEASE -> List.of(DIALOG);
            case ROLLBACK -> List.of(DIALOG, FROM);
            case GATES -> List.of(COMPONENT, DIRECTION);
            default -> List.of();
        };
    }
}
