package io.sluice.standalone.demo;

import java.io.PrintWriter;

/** Prints a ladder diagram as text, one line at a time. */
final class LadderPrinter {
    private static final int GAP = 26;
    private static final String MARGIN = "   ";

    private final PrintWriter out;

    /** The columns of the diagram, from left to right. */
    enum Node {
        P_CSCF("P-CSCF"),
        ADAPTER("adapter"),
        PDF("PDF"),
        GGSN("GGSN");

        private final String title;

        Node(String title) {
            this.title = title;
        }

        @SuppressWarnings("EnumOrdinal") // The order of the constants is the order on the page.
        int column() {
            return ordinal() * GAP;
        }
    }

    LadderPrinter(PrintWriter out) {
        this.out = out;
    }

    void title(String title) {
        out.println("\n=== " + title + " ===\n");
        StringBuilder heading = new StringBuilder();
        for (Node node : Node.values()) {
            heading.append(" ".repeat(MARGIN.length() + node.column() - node.title.length() / 2 - heading.length()))
                    .append(node.title);
        }
        out.println(heading);
    }

    void arrow(Node from, Node to, String label) {
        int width = Math.abs(from.column() - to.column());
        String shaft = "- " + label + " " + "-".repeat(Math.max(0, width - 5 - label.length()));
        print(Math.min(from.column(), to.column()) + 1, from.column() < to.column() ? shaft + ">" : "<" + shaft);
    }

    /** Prints a line of text across the columns. */
    void note(String text) {
        print(2, " " + text + " ");
    }

    private void print(int column, String text) {
        StringBuilder rung = new StringBuilder(("|" + " ".repeat(GAP - 1)).repeat(Node.values().length - 1) + "|");
        out.println(MARGIN
                + rung.replace(column, Math.min(rung.length(), column + text.length()), text)
                        .toString()
                        .stripTrailing());
    }
}
