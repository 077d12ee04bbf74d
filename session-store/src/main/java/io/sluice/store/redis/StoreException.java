package io.sluice.store.redis;

import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Redis did not answer, or refused. A write that ends this way may or may not have happened, and is safe to repeat. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** The failure behind the wrappers that futures add. */
    public static Throwable unwrap(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause != null && (failure instanceof CompletionException || failure instanceof ExecutionException)
                ? unwrap(cause)
                : failure;
    }

    /** Whether Redis refused a new session for want of memory. */
    public boolean isRedisFull() {
        Throwable cause = getCause();
        return cause != null && FailureCause.of(cause) == FailureCause.OOM;
    }
}
