package io.sluice.adapter.webhook;

/**
 * How one POST went.
 *
 * @param cause a few words for the log, with nothing in them that the receiver wrote
 */
record DeliveryAttempt(Outcome outcome, String cause) {
    enum Outcome {
        DELIVERED,
        /** Any status but 2xx. */
        REJECTED,
        TIMEOUT,
        /** No connection, or one that broke before a status came. */
        UNREACHABLE;
    }

    static DeliveryAttempt answered(int status) {
        return new DeliveryAttempt(status / 100 == 2 ? Outcome.DELIVERED : Outcome.REJECTED, "status " + status);
    }

    boolean succeeded() {
        return outcome == Outcome.DELIVERED;
    }
}
