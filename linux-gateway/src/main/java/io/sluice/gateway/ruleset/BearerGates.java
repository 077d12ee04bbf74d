package io.sluice.gateway.ruleset;

import io.sluice.go.Authorization;
import java.net.InetAddress;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One bearer's place in a {@link GateTable}. Only that table and the {@link KernelCounters} change it. */
public final class BearerGates {
    static final int NO_SLOT = 0;

    final InetAddress ue;

    /** Grows with the age of the gateway, so the newer of two bearers has the higher number. */
    long number;

    int slot = NO_SLOT;

    @Nullable
    Authorization authorization;

    /** What was counted by elements that have since been replaced. */
    BearerCounts earlier = BearerCounts.NONE;

    /** What its present elements had counted when they were last read. It stands in for them if they are flushed. */
    BearerCounts lastRead = BearerCounts.NONE;

    /** Whether the sets in force have its counters. */
    boolean counted;

    /** What a later run of the gateway needs to go on counting. The slot names the bearer's counters in the kernel. */
    public record CounterState(int slot, BearerCounts earlier, BearerCounts lastRead) {
        public static final CounterState NONE = new CounterState(NO_SLOT, BearerCounts.NONE, BearerCounts.NONE);

        public BearerCounts total() {
            return earlier.with(lastRead, Long::sum);
        }
    }

    public BearerGates(InetAddress ue) {
        this.ue = ue;
    }

    public InetAddress ue() {
        return ue;
    }

    public CounterState counterState() {
        return new CounterState(slot, earlier, lastRead);
    }

    /** The mark that this bearer wants for each of its keys. */
    Map<GateKey, Integer> marks() {
        Map<GateKey, Integer> marks = GateKey.allOf(ue, authorization);
        marks.replaceAll((key, verdict) -> Marks.policer(slot, key.direction()) | verdict);
        return marks;
    }
}
