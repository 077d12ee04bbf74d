package io.sluice.ggsn.command;

/** One step of a scenario or of an interactive session, read from one line. */
@FunctionalInterface
interface ScenarioStep {
    void run(StepRunner runner) throws Failed, InterruptedException;

    /** An expectation was not met, or a step could not be taken. */
    final class Failed extends Exception {
        private static final long serialVersionUID = 1;

        Failed(String cause) {
            super(cause, null, false, false);
        }
    }
}
