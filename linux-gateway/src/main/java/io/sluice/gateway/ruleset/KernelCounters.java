package io.sluice.gateway.ruleset;

import io.sluice.gateway.kernel.NetlinkReader;
import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads bearers' counters, and carries them over when the kernel's elements are replaced. For the {@link KernelTable}'s thread. */
public final class KernelCounters {

    private final NetlinkReader reader;

    /** That of the sets in force. */
    private int generation;

    KernelCounters(NetlinkReader reader) {
        this.reader = reader;
    }

    /** All that has been counted for the bearer. */
    public BearerCounts read(BearerGates bearer) {
        if (bearer.counted) {
            BearerCounts now =
                    new BearerCounts(read(bearer.slot, Direction.UPLINK), read(bearer.slot, Direction.DOWNLINK));
            bearer.lastRead = bearer.lastRead.with(now, Math::max); // An element that has been flushed reads as zero.
        }
        return bearer.counterState().total();
    }

    /** The packets from the UE that have met an open gate. It takes one request to the kernel, where {@link #read} takes six. */
    public long uplinkPackets(BearerGates bearer) {
        long counted = bearer.counted
                ? element(ElementSet.POLICERS, Marks.policer(bearer.slot, Direction.UPLINK))
                        .packets()
                : 0;
        return bearer.earlier.uplink().packets()
                + Math.max(counted, bearer.lastRead.uplink().packets());
    }

    /** Reads the counters that a change is about to reset, and returns what to run once the change is committed. */
    public Runnable beforeChange(GateTable gates, BearerGates bearer, @Nullable Authorization next) {
        boolean uplink = gates.replacesPolicer(bearer.authorization, next, Direction.UPLINK);
        boolean downlink = gates.replacesPolicer(bearer.authorization, next, Direction.DOWNLINK);
        if (uplink || downlink) {
            read(bearer);
        }
        return () -> {
            bearer.counted = next != null;
            if (uplink || downlink) {
                carryOver(
                        bearer,
                        new BearerCounts(
                                uplink ? bearer.lastRead.uplink().atOpenGates() : BearerCounts.Counters.ZERO,
                                downlink ? bearer.lastRead.downlink().atOpenGates() : BearerCounts.Counters.ZERO));
            }
        };
    }

    /**
     * The rules have moved to new sets, so no packet reaches the old counters any more.
     *
     * @param old the generation that was in force; empty if its sets are gone
     */
    void moveTo(int next, OptionalInt old, GateTable gates) {
        generation = old.orElse(0);
        for (BearerGates bearer : gates.bearers()) {
            if (old.isPresent()) {
                read(bearer);
            }
            carryOver(bearer, bearer.lastRead);
            bearer.counted = true;
        }
        generation = next;
    }

    private static void carryOver(BearerGates bearer, BearerCounts reset) {
        bearer.earlier = bearer.earlier.with(reset, Long::sum);
        bearer.lastRead = bearer.lastRead.with(reset, (read, moved) -> read - moved);
    }

    private BearerCounts.Counters read(int slot, Direction direction) {
        NetlinkReader.ElementCount open = element(ElementSet.POLICERS, Marks.policer(slot, direction));
        NetlinkReader.ElementCount excess = element(ElementSet.DROPS, Marks.excess(slot, direction));
        return new BearerCounts.Counters(
                open.packets(),
                open.bytes(),
                element(ElementSet.DROPS, Marks.gated(slot, direction)).packets(),
                excess.packets(),
                excess.bytes());
    }

    private NetlinkReader.ElementCount element(ElementSet set, int mark) {
        return reader.count(set.nameIn(generation), mark);
    }
}
