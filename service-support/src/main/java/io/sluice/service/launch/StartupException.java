package io.sluice.service.launch;

import java.time.Duration;

/** A reason not to start, whose message is one plain sentence for the operator. */
public final class StartupException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StartupException(String sentence) {
        super(sentence);
    }

    public StartupException(String sentence, Throwable cause) {
        super(sentence, cause);
    }

    /** Refuses a setting that is out of range. */
    public static void require(boolean holds, String sentence) {
        if (!holds) {
            throw new StartupException(sentence);
        }
    }

    public static void requirePositive(Duration value, String setting) {
        require(!value.isNegative() && !value.isZero(), setting + " must be longer than zero.");
    }

    public static void requirePositive(long value, String setting) {
        require(value > 0, setting + " must be at least 1.");
    }
}
