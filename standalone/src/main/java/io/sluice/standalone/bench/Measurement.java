package io.sluice.standalone.bench;

import java.util.Comparator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A measured value and, if there is one, the baseline that was measured in the same round. */
record Measurement(double value, @Nullable Double baseline) {
    static final int ROUNDS = 5;

    /**
     * Runs {@link #ROUNDS} rounds and returns the one with the median ratio. A machine's speed drifts, so a value is
     * compared only with the baseline of its own round.
     */
    static Measurement medianOfRounds(Supplier<Measurement> round) {
        return medianByRatio(Stream.generate(round));
    }

    /** Returns the measurement with the median ratio among the first {@link #ROUNDS}. */
    static Measurement medianByRatio(Stream<Measurement> rounds) {
        return rounds.limit(ROUNDS)
                .sorted(Comparator.comparingDouble(Measurement::ratio))
                .toList()
                .get(ROUNDS / 2);
    }

    double ratio() {
        return baseline == null ? value : value / baseline;
    }
}
