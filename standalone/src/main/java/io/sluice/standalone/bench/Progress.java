package io.sluice.standalone.bench;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;

/** One line that says what is being measured: rewritten on a terminal, else a line for each step. */
final class Progress {
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter out;
    private final boolean terminal = System.getenv("TERM") != null && hasConsole();
    private final long start = System.nanoTime();

    Progress(PrintWriter out) {
        this.out = out;
    }

    void show(String step) {
        long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
        out.printf(terminal ? ERASE_LINE + "[%d:%02d] %s" : "[%d:%02d] %s%n", seconds / 60, seconds % 60, step)
                .flush();
    }

    void clear() {
        if (terminal) {
            out.append(ERASE_LINE).flush();
        }
    }

    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is not in Java 17.
    private static boolean hasConsole() {
        return System.console() != null;
    }
}
