package io.sluice.gateway.ruleset;

import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the kernel's sets should hold, and the changes that take them from one state to the next. It does no I/O.
 *
 * <p>Bearers may share a filter, as when a UE calls again from the port of a call that has just ended. The kernel has
 * one element for it, which goes to the newest bearer whose gate is open, or else to the newest.
 */
public final class GateTable {
    static final int MAX_BEARERS_OF_A_FILTER = 1024;

    /** A policer's bucket holds one second's worth and this, so that a full packet passes however low the rate. */
    private static final int BURST_BYTES = 1500;

    /** In bit/s: the IP, UDP and RTP headers of 100 packets a second. SDP often leaves them out, and they outweigh a small payload. */
    private static final int LEAST_HEADROOM = 32_000;

    /** The kernel's arithmetic overflows not far above this. */
    private static final long MAX_BYTES_PER_SECOND = 4_000_000_000L;

    private final int headroomPercent;
    private final IntObjectMap<BearerGates> bySlot = new IntObjectHashMap<>();
    private final BitSet usedSlots = new BitSet();

    /**
     * The bearers that may have a key, by its hash. The keys themselves are derived again when needed, because storing
     * them would take about 300 bytes more for each bearer.
     */
    private final IntObjectMap<List<BearerGates>> byKeyHash = new IntObjectHashMap<>();

    public GateTable(RulesetOptions options) {
        headroomPercent = Objects.requireNonNullElse(options.headroomPercent(), 0);
        usedSlots.set(BearerGates.NO_SLOT);
    }

    /** Gives a stored bearer the slot and the counts that it had. Call it for all such bearers before any {@link #put}. */
    public void resume(BearerGates bearer, BearerGates.CounterState stored) {
        bearer.earlier = stored.earlier();
        bearer.lastRead = stored.lastRead();
        if (!usedSlots.get(stored.slot())) {
            takeSlot(bearer, stored.slot());
            bearer.counted = true;
        }
    }

    Collection<BearerGates> bearers() {
        return bySlot.values();
    }

    private void takeSlot(BearerGates bearer, int slot) {
        bearer.slot = slot;
        usedSlots.set(slot);
        bySlot.put(slot, bearer);
    }

    /**
     * Gives a bearer its next authorization, and adds the changes to the batch.
     *
     * @throws UnenforceableException before anything is changed
     */
    public void put(BearerGates bearer, long number, Authorization next, ElementBatch batch) {
        bearer.number = number;
        change(bearer, next, batch);
    }

    /** Takes a bearer's authorization away, and adds the changes to the batch. {@link #forget} comes next. */
    public void remove(BearerGates bearer, ElementBatch batch) {
        change(bearer, null, batch);
    }

    private void change(BearerGates bearer, @Nullable Authorization next, ElementBatch batch) {
        Set<GateKey> before = GateKey.allOf(bearer.ue, bearer.authorization).keySet();
        Set<GateKey> after = GateKey.allOf(bearer.ue, next).keySet();
        Map<GateKey, Optional<Integer>> oldMarks = new HashMap<>();
        for (GateKey key : after) {
            if (!before.contains(key) && candidates(key).size() >= MAX_BEARERS_OF_A_FILTER) {
                throw new UnenforceableException(MAX_BEARERS_OF_A_FILTER + " bearers already have one of its filters");
            }
        }
        Map<BearerGates, Map<GateKey, Integer>> derived = new HashMap<>();
        Stream.concat(before.stream(), after.stream())
                .forEach(key -> oldMarks.computeIfAbsent(key, unused -> mark(key, derived)));

        if (bearer.slot == BearerGates.NO_SLOT && next != null) {
            takeSlot(bearer, usedSlots.nextClearBit(0));
        }
        changeCountersAndPolicers(bearer.slot, bearer.authorization, next, batch);
        bearer.authorization = next;
        derived.remove(bearer);
        if (!before.equals(after)) {
            before.forEach(key -> unindex(key, bearer));
            List<BearerGates> alone = List.of(bearer);
            after.forEach(key -> index(key, alone));
        }

        oldMarks.forEach((key, old) -> {
            Optional<Integer> mark = mark(key, derived);
            if (!mark.equals(old)) {
                batch.put(
                        key.set(),
                        key.text(),
                        old.isPresent(),
                        mark.map(GateTable::value).orElse(null));
            }
        });
    }

    /** Frees the slot of a bearer that has no authorization, once its removal can no longer be undone. */
    public void forget(BearerGates bearer) {
        if (bearer.authorization == null && bearer.slot != BearerGates.NO_SLOT) {
            usedSlots.clear(bearer.slot);
            bySlot.remove(bearer.slot);
            bearer.slot = BearerGates.NO_SLOT;
        }
    }

    /** Gives every element to the consumer, in batches, as they are to be added to empty sets. */
    void forEachBatch(Consumer<ElementBatch> load) {
        ElementBatch batch = new ElementBatch();
        for (BearerGates bearer : bySlot.values()) {
            addElements(bearer, batch);
            if (batch.isFull()) {
                load.accept(batch);
                batch = new ElementBatch();
            }
        }
        load.accept(batch);
    }

    /** Whether a change replaces the bearer's policer for this direction, which resets its counter. */
    boolean replacesPolicer(@Nullable Authorization before, @Nullable Authorization after, Direction direction) {
        return !Objects.equals(policer(before, direction), policer(after, direction));
    }

    private void addElements(BearerGates bearer, ElementBatch batch) {

        changeCountersAndPolicers(bearer.slot, null, bearer.authorization, batch);
        Map<BearerGates, Map<GateKey, Integer>> derived = new HashMap<>();
        derived.computeIfAbsent(bearer, BearerGates::marks).forEach((key, mark) -> {
            if (mark(key, derived).equals(Optional.of(mark))) {
                batch.put(key.set(), key.text(), false, value(mark));
            }
        });
    }

    /** The mark of the bearer that has the key's element. {@code derived} saves deriving a bearer's keys twice. */
    private Optional<Integer> mark(GateKey key, Map<BearerGates, Map<GateKey, Integer>> derived) {
        Integer best = null;
        long newest = Long.MIN_VALUE;
        for (BearerGates candidate : candidates(key)) {
            Integer mark =
                    derived.computeIfAbsent(candidate, BearerGates::marks).get(key);
            if (mark != null
                    && (best == null
                            || (Marks.isOpen(mark) == Marks.isOpen(best)
                                    ? candidate.number > newest
                                    : Marks.isOpen(mark)))) {
                best = mark;
                newest = candidate.number;
            }
        }
        return Optional.ofNullable(best);
    }

    private void changeCountersAndPolicers(
            int slot, @Nullable Authorization before, @Nullable Authorization after, ElementBatch batch) {
        for (Direction direction : Direction.values()) {
            if ((before == null) != (after == null)) {
                for (int counter : new int[] {Marks.gated(slot, direction), Marks.excess(slot, direction)}) {
                    batch.put(ElementSet.DROPS, Marks.text(counter), before != null, after == null ? null : "");
                }
            }
            String old = policer(before, direction);
            String next = policer(after, direction);
            if (!Objects.equals(old, next)) {
                batch.put(ElementSet.POLICERS, Marks.text(Marks.policer(slot, direction)), old != null, next);
            }
        }
    }

    private @Nullable String policer(@Nullable Authorization authorization, Direction direction) {
        for (DirectionPolicy policy : authorization == null ? List.<DirectionPolicy>of() : authorization.directions()) {
            if (policy.direction() == direction) {
                double headroom = policy.bitRate() == 0 || headroomPercent == 0
                        ? 0
                        : Math.max(policy.bitRate() * headroomPercent / 100.0, LEAST_HEADROOM);
                double bytes = Math.ceil((policy.bitRate() + headroom) / Byte.SIZE);
                // nftables refuses a rate of 0. With a burst of 1 byte, 1 byte a second passes no packet either.
                return bytes == 0
                        ? " counter limit rate over 1 bytes/second burst 1 bytes"
                        : " counter limit rate over " + Math.min((long) bytes, MAX_BYTES_PER_SECOND)
                                + " bytes/second burst " + BURST_BYTES + " bytes";
            }
        }
        return null;
    }

    private static String value(int mark) {
        return " : " + Marks.text(mark);
    }

    private List<BearerGates> candidates(GateKey key) {
        return Objects.requireNonNullElse(byKeyHash.get(key.spreadHash()), List.of());
    }

    private void index(GateKey key, List<BearerGates> alone) {
        List<BearerGates> others = candidates(key);
        byKeyHash.put(
                key.spreadHash(),
                others.isEmpty()
                        ? alone
                        : Stream.concat(others.stream(), alone.stream()).toList());
    }

    private void unindex(GateKey key, BearerGates bearer) {
        List<BearerGates> others = new ArrayList<>(candidates(key));
        others.remove(bearer);
        if (others.isEmpty()) {
            byKeyHash.remove(key.spreadHash());
        } else {
            byKeyHash.put(key.spreadHash(), List.copyOf(others));
        }
    }
}
