package io.sluice.gateway.ruleset;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Platform;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.kernel.Libnftables;
import io.sluice.gateway.kernel.LinkReader;
import io.sluice.gateway.kernel.NamespaceLock;
import io.sluice.gateway.kernel.NetlinkReader;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The gateway's one table in the kernel, in the network namespace of the thread that opened it. For one thread. */
public final class KernelTable implements AutoCloseable {
    /** Either turns reassembly on. The first does so without connection tracking, but not every kernel has it. */
    private static final List<String> REASSEMBLY = List.of("meta l4proto 17 tproxy to :1", "ct state new");

    private final NetlinkReader reader;
    private final LinkReader links;
    private final KernelCounters counters;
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
        links = new LinkReader();
        counters = new KernelCounters(reader);
    }

    /** Looks at the interfaces and flowtables as they now are. */
    public InterfaceCheck check(RulesetOptions configured) {
        return InterfaceCheck.of(
                configured, installed == null ? configured : installed.options(), links::find, reader.flowtables());
    }

    public boolean hasInterface(String name) {
        return links.find(name) != null;
    }

    /**
     * Makes the table hold exactly these bearers, whatever it held before. A new generation of sets is filled while the old
     * rules still work, and one transaction then swaps the rules, so no packet meets a table that is half full. But if the old
     * rules are gone or changed, the new ones come first: a router with many bearers would stand open while they are loaded.
     */
    public void install(RulesetOptions options, GateTable gates, boolean pdfConnected) {
        boolean existed = reader.tableExists();
        boolean inForce = installed == null ? reader.hasRules() : reader.checksum() == checksum;
        nftables.run("add table " + Ruleset.TABLE); // If this is refused, the trials below would blame the wrong cause.
        OptionalInt old = presentGeneration();
        int generation = unusedGeneration();
        try {
            Ruleset next = new Ruleset(options, generation, accepts("ip dscp set ef"), reassembly());
            declareSets(next);
            if (inForce) {
                gates.forEachBatch(batch -> run(batch, next));
            }
            nftables.run(next.replaceRules(pdfConnected));
            installed = next;
            counters.moveTo(generation, old, gates);
            // The old sets go in a later transaction, because a packet may still be within the old rules at the swap.
            deleteSetsAndChains(name -> !name.endsWith("_" + generation));
            checksum = reader.checksum();
            if (!inForce) {
                gates.forEachBatch(batch -> run(batch, next));
            }
        } catch (KernelException e) {
            if (installed == null && !existed) {
                remove();
            } else if (installed == null || installed.generation() != generation) {
                deleteSetsAndChains(name -> name.endsWith("_" + generation));
            }
            throw e;
        }
    }

    public void commit(ElementBatch batch) {
        run(batch, ruleset());
    }

    /** Keeps the gates open for another hold time. Returns false, instead, if the table is not as it was installed. */
    public boolean renewLease(boolean pdfConnected) {
        try {
            if (reader.checksum() != checksum) {
                return false;
            }
            nftables.run(ruleset().renewLease(pdfConnected));
            return true;
        } catch (KernelException e) {
            return false;
        }
    }

    public RulesetOptions installedOptions() {
        return ruleset().options();
    }

    /** Whether packets get their class's DSCP. The kernel forbids that in a user namespace. */
    public boolean marksPackets() {
        return ruleset().marks();
    }

    public KernelCounters counters() {
        return counters;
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
        links.close();
        reader.close();
    }

    /** The generation whose rules the table has, or had until they were flushed. */
    private OptionalInt presentGeneration() {
        return reader.chains().stream()
                .filter(chain -> chain.matches("forward_[0-9]{1,9}"))
                .mapToInt(chain -> Integer.parseInt(chain.substring(chain.indexOf('_') + 1)))
                .filter(generation -> installed == null || generation == installed.generation())
                .max();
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

    private String reassembly() {
        return REASSEMBLY.stream()
                .filter(this::accepts)
                .findFirst()
                .orElseThrow(() -> new KernelException(
                        "this kernel's nftables has neither tproxy nor ct, to reassemble fragments"));
    }

    private void declareSets(Ruleset next) {
        try {
            nftables.run(next.declareSets());
        } catch (KernelException e) {
            throw new KernelException(
                    e.getMessage() + " (the gateway needs Linux 5.11 and libnftables 0.9.8, or later)");
        }
    }

    private void deleteSetsAndChains(Predicate<String> which) {
        StringBuilder commands = new StringBuilder("add table " + Ruleset.TABLE + "\n");
        reader.sets().stream()
                .filter(which)
                .forEach(set -> commands.append("delete set " + Ruleset.TABLE + " " + set + "\n"));
        reader.chains().stream()
                .filter(which)
                .forEach(chain -> commands.append("delete chain " + Ruleset.TABLE + " " + chain + "\n"));
        nftables.run(commands.toString());
    }

    private int unusedGeneration() {
        List<String> names =
                Stream.concat(reader.sets().stream(), reader.chains().stream()).toList();
        return IntStream.iterate(installed == null ? 1 : installed.generation() + 1, generation -> generation + 1)
                .filter(generation -> names.stream().noneMatch(name -> name.endsWith("_" + generation)))
                .findFirst()
                .orElseThrow();
    }

    private Ruleset ruleset() {
        return requireNonNull(installed, "the table is not installed");
    }
}
