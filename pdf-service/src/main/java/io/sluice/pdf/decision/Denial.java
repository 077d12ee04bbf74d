package io.sluice.pdf.decision;

import io.sluice.go.Refusal;

/** Why a request is refused: the PIB's reason, and the exact cause. */
record Denial(Refusal refusal, String detail) {
    static Denial noSession(String detail) {
        return new Denial(Refusal.NO_CORRESPONDING_SESSION, detail);
    }

    static Denial failure(String detail) {
        return new Denial(Refusal.AUTHORIZATION_FAILURE, detail);
    }
}
