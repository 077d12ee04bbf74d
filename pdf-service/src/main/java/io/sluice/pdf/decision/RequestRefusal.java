package io.sluice.pdf.decision;

import io.sluice.go.Refusal;

/** Why a request is refused: the PIB's reason, and the exact cause. */
record RequestRefusal(Refusal reason, String detail) {
    static RequestRefusal noSession(String detail) {
        return new RequestRefusal(Refusal.NO_CORRESPONDING_SESSION, detail);
    }

    static RequestRefusal failure(String detail) {
        return new RequestRefusal(Refusal.AUTHORIZATION_FAILURE, detail);
    }
}
