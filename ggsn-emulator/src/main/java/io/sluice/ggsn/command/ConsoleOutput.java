package io.sluice.ggsn.command;

import io.sluice.ggsn.GoListener;
import io.sluice.go.GoMessage;
import java.io.PrintWriter;

/** Writes whole lines from any thread. A PDF's text cannot steer the terminal or forge a line. */
record ConsoleOutput(PrintWriter writer) {
    void line(String text) {
        writer.println(text.replaceAll("\\p{Cc}", " "));
        writer.flush();
    }

    /** A listener that prints what happens to connections. */
    GoListener connectionListener() {
        return new GoListener() {
            @Override
            public void noted(String pdf, String text) {
                line("  " + pdf + ": " + text);
            }
        };
    }

    /** A listener that prints every message too. Messages leave tokens out of their text. */
    GoListener messageListener() {
        return new GoListener() {
            @Override
            public void sent(String pdf, GoMessage message) {
                line("  -> " + pdf + " " + message);
            }

            @Override
            public void received(String pdf, GoMessage message) {
                line("  <- " + pdf + " " + message);
            }

            @Override
            public void noted(String pdf, String text) {
                connectionListener().noted(pdf, text);
            }
        };
    }
}
