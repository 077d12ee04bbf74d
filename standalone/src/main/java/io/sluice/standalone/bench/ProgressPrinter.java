package io.sluice.standalone.bench;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;

/** Prints what is being measured. On a terminal each step overwrites the last; elsewhere each step gets a line. */
final class ProgressPrinter {
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter out;
    private final boolean terminal = System.getenv("TERM") != null && hasConsole();
    private final long start = System.nanoTime();

    ProgressPrinter(PrintWriter out) {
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
