package io.sluice.service.launch;

import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringBootExceptionReporter;
import org.springframework.core.PriorityOrdered;

/**
 * Stops Spring from printing a failed start, which {@link Launcher} reports in one sentence. A log level cannot do this,
 * because a settings file fails before logging is set up.
 */
final class StartupFailureSilencer implements SpringBootExceptionReporter, PriorityOrdered {
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean reportException(Throwable failure) {
        LoggerFactory.getLogger(StartupFailureSilencer.class).trace("The start failed", failure);
        return true;
    }
}
