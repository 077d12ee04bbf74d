package io.sluice.gateway.ruleset;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Platform;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.kernel.Libnftables;
import io.sluice.gateway.kernel.NamespaceLock;
import io.sluice.gateway.kernel.NetlinkReader;
import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The gateway's one table in the kernel, in the network namespace of the thread that opened it. For one thread. */
public final class KernelTable implements AutoCloseable {
    /** Either turns reassembly on. The first does so without connection tracking, but not every kernel has it. */
    private static final List<String> REASSEMBLY = List.of("meta l4proto udp tproxy to :1", "ct state new");

    private final NetlinkReader reader;
    private final NamespaceLock lock;
    private final Libnftables nftables;
    private @Nullable Ruleset installed;
    private long checksum;

    /** Opens the kernel's interfaces, and changes nothing. A {@link KernelException} says what is lacking. */
    public KernelTable() {
        if (!Platform.isLinux()) {
            throw new KernelException("it needs Linux");
        }
        try {
            reader = new NetlinkReader(Ruleset.NAME);
        } catch (UnsatisfiedLinkError e) {
            throw new KernelException(
                    "Java cannot load the native code that it has unpacked, as from a directory mounted noexec; give it another with -Djna.tmpdir ("
                            + e.getMessage() + ")");
        }
        NamespaceLock taken = null;
        try {
            taken = new NamespaceLock();
            nftables = new Libnftables();
        } catch (KernelException e) {
            reader.close();
            if (taken != null) {
                taken.close();
            }
            throw e;
        }
        lock = taken;
    }

    /**
     * Makes the table hold exactly these bearers, whatever it held before. A new generation of sets is filled while the
     * old rules still work, and one transaction then swaps the rules, so no packet meets a table that is half full.
     */
    public void install(RulesetOptions options, GateTable gates) {
        nftables.run("add table " + Ruleset.TABLE); // If this is refused, the trials below would blame the wrong cause.
        List<String> oldSets = reader.sets();
        List<String> oldChains = reader.chains();
        String reassembly = REASSEMBLY.stream()
                .filter(this::accepts)
                .findFirst()
                .orElseThrow(() -> new KernelException(
                        "this kernel's nftables has neither tproxy nor ct, to reassemble fragments"));
        Ruleset next =
                new Ruleset(options, unusedGeneration(oldSets, oldChains), accepts("ip dscp set ef"), reassembly);
        nftables.run(next.declareSets());
        gates.forEachBatch(batch -> run(batch, next));

        nftables.run("flush table " + Ruleset.TABLE + "\n" + next.rules());
        installed = next;

        // The old sets go in a later transaction, because a packet may still be within the old rules at the swap.
        StringBuilder cleanUp = new StringBuilder("add table " + Ruleset.TABLE + "\n");
        oldSets.forEach(set -> cleanUp.append("delete set " + Ruleset.TABLE + " " + set + "\n"));
        oldChains.forEach(chain -> cleanUp.append("delete chain " + Ruleset.TABLE + " " + chain + "\n"));
        nftables.run(cleanUp.toString());
        checksum = reader.checksum();
    }

    public void commit(ElementBatch batch) {
        run(batch, ruleset());
    }

    /** Keeps the gates open for another hold time. Returns false, instead, if the table is not as it was installed. */
    public boolean renewLease() {
        try {
            if (reader.checksum() != checksum) {
                return false;
            }
            nftables.run(ruleset().renewLease());
            return true;
        } catch (KernelException e) {
            return false;
        }
    }

    /** Whether packets get their class's DSCP. The kernel forbids that in a user namespace. */
    public boolean marksPackets() {
        return ruleset().marks();
    }

    /** Reads the counters that a change is about to reset, and returns what to run once the change is committed. */
    public Runnable saveCounters(GateTable gates, BearerGates bearer, @Nullable Authorization next) {
        long packets = 0;
        for (Direction direction : Direction.values()) {
            if (bearer.authorization != null
                    && next != null
                    && gates.replacesPolicer(bearer.authorization, next, direction)) {
                packets += read(ElementSet.POLICERS, Marks.policer(bearer.slot, direction));
            }
        }
        long saved = packets;
        return () -> bearer.packetsOfEarlierPolicers += saved;
    }

    public PacketCounts packets(BearerGates bearer) {
        if (bearer.authorization == null) {
            return PacketCounts.NONE;
        }
        long overRate = read(ElementSet.DROPS, Marks.excess(bearer.slot));
        long policed = ruleset().options().polices() ? overRate : 0;
        long atOpenGates = bearer.packetsOfEarlierPolicers;
        for (Direction direction : Direction.values()) {
            atOpenGates += read(ElementSet.POLICERS, Marks.policer(bearer.slot, direction));
        }
        return new PacketCounts(
                Math.max(0, atOpenGates - policed),
                read(ElementSet.DROPS, Marks.gated(bearer.slot)),
                policed,
                overRate);
    }

    /** The packets of all bearers and of none, since the table was created. */
    public Map<PacketOutcome, Long> totals() {
        Map<String, Long> counters = reader.counters();
        Map<PacketOutcome, Long> totals = new EnumMap<>(PacketOutcome.class);
        for (PacketOutcome outcome : PacketOutcome.values()) {
            totals.put(outcome, counters.getOrDefault(outcome.label(), 0L));
        }
        return totals;
    }

    /** Deletes the table, after which nothing is gated. Returns false if there was none. */
    public boolean remove() {
        boolean exists = reader.tableExists();
        if (exists) {
            nftables.run("delete table " + Ruleset.TABLE);
        }
        return exists;
    }

    /** Leaves the table as it is. */
    @Override
    public void close() {
        nftables.close();
        lock.close();
        reader.close();
    }

    private long read(ElementSet set, int mark) {
        return reader.packets(set.nameIn(ruleset().generation()), mark);
    }

    private void run(ElementBatch batch, Ruleset ruleset) {
        String commands = batch.commands(ruleset.generation());
        if (!commands.isEmpty()) {
            nftables.run(commands);
        }
    }

    /** Whether the kernel takes a rule. The trial chain is deleted in the transaction that adds it. */
    private boolean accepts(String rule) {
        String chain = Ruleset.TABLE + " trial";
        try {
            nftables.run("add table %s\nadd chain %s\nadd rule %s %s\ndelete chain %s"
                    .formatted(Ruleset.TABLE, chain, chain, rule, chain));
            return true;
        } catch (KernelException e) {
            return false;
        }
    }

    private static int unusedGeneration(List<String> sets, List<String> chains) {
        return IntStream.iterate(1, generation -> generation + 1)
                .filter(generation -> Stream.concat(sets.stream(), chains.stream())
                        .noneMatch(name -> name.endsWith("_" + generation)))
                .findFirst()
                .orElseThrow();
    }

    private Ruleset ruleset() {
        return requireNonNull(installed, "the table is not installed");
    }
}
