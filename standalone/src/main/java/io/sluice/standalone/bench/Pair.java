package io.sluice.standalone.bench;

import java.util.Comparator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A figure and, if there is one, the figure that it stands beside, taken moments apart. */
record Pair(double value, @Nullable Double beside) {
    static final int ROUNDS = 5;

    /** The round with the middle ratio. A machine's speed wanders, so only figures of one round are compared. */
    static Pair ofRounds(Supplier<Pair> round) {
        return middle(Stream.generate(round));
    }

    /** The same, of rounds that come from elsewhere. */
    static Pair middle(Stream<Pair> rounds) {
        return rounds.limit(ROUNDS)
                .sorted(Comparator.comparingDouble(Pair::ratio))
                .toList()
                .get(ROUNDS / 2);
    }

    double ratio() {
        return beside == null ? value : value / beside;
    }
}
