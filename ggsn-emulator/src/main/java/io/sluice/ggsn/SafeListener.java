package io.sluice.ggsn;

import io.sluice.go.GoMessage;

/**
 * Passes a listener's exception to the thread's uncaught exception handler, so that it cannot leave a context half
 * changed.
 */
record SafeListener(GoListener listener) implements GoListener {
    @Override
    public void sent(String pdf, GoMessage message) {
        callSafely(() -> listener.sent(pdf, message));
    }

    @Override
    public void received(String pdf, GoMessage message) {
        callSafely(() -> listener.received(pdf, message));
    }

    @Override
    public void noted(String pdf, String text) {
        callSafely(() -> listener.noted(pdf, text));
    }

    @Override
    public void connectionChanged(String pdf, boolean connected) {
        callSafely(() -> listener.connectionChanged(pdf, connected));
    }

    private static void callSafely(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException e) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }
}
