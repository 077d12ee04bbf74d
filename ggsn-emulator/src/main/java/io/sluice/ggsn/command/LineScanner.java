package io.sluice.ggsn.command;

import io.sluice.ggsn.Packet;
import io.sluice.go.Direction;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The words of one line, read from left to right. */
final class LineScanner {
    private final Deque<String> left;

    LineScanner(String line) {
        left = new ArrayDeque<>(List.of(line.strip().split("\\s+", -1)));
    }

    boolean hasNext() {
        return !left.isEmpty();
    }

    String next(String what) {
        if (left.isEmpty()) {
            throw new IllegalArgumentException(what + " is missing");
        }
        return left.remove();
    }

    String rest() {
        String rest = String.join(" ", left);
        left.clear();
        return rest;
    }

    Direction direction() {
        return ValueSyntax.constant(Direction.class, next("the direction"));
    }

    Packet packet() {
        return new Packet(
                ValueSyntax.protocol(next("the protocol")),
                ValueSyntax.endpoint(next("the packet's source")),
                ValueSyntax.endpoint(next("the packet's destination")));
    }

    void requireEnd() {
        if (hasNext()) {
            throw ValueSyntax.invalid(left.element(), "expected here");
        }
    }
}
