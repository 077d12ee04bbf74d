package io.sluice.gateway.ruleset;

import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text of the table. The {@link Chains} never change with the bearers; only elements do.
 *
 * <p>Every name ends in the generation's number, so that a new generation can be filled beside the one in use.
 *
 * @param marks whether the kernel lets this process set a packet's DSCP
 * @param reassembly a statement whose mere presence makes the kernel reassemble fragments
 */
record Ruleset(RulesetOptions options, int generation, boolean marks, String reassembly) {

    static final String NAME = "sluice";
    static final String TABLE = "inet " + NAME;

    /** The map from an open gate's verdict to its chain. If its elements expire, every gate is closed. */
    static final String LEASE = "lease";

    /** A set that holds both address families while a PDF is connected. They expire if the gateway dies. */
    static final String WITH_PDF = "with_pdf";

    private static final Duration PDF_LEASE = Duration.ofSeconds(5);

    /** Declares the sets, which are empty but for their sentinels. */
    String declareSets() {
        StringBuilder out = new StringBuilder("add table " + TABLE + "\n");
        for (ElementSet set : ElementSet.values()) {
            out.append("add %s %s %s { type %s }\n".formatted(set.kind, TABLE, set.nameIn(generation), set.type));
        }
        return out + sentinels(false);
    }

    /** Takes the place of whatever rules the table has. */
    String replaceRules(boolean pdfConnected) {
        StringBuilder out = new StringBuilder("flush table " + TABLE + "\n");
        for (PacketOutcome outcome : PacketOutcome.values()) {
            out.append("add counter " + TABLE + " " + outcome.label() + "\n");
        }
        out.append("add map %s %s { type classid : verdict; flags timeout; }\n".formatted(TABLE, name(LEASE)));
        out.append("add set %s %s { type nf_proto; flags timeout; }\n".formatted(TABLE, name(WITH_PDF)));
        return out + new Chains(this).commands() + addLease() + notePdf(pdfConnected);
    }

    /** Restarts the lease. The commands fail if it has run out, or if any set has been flushed. */
    String renewLease(boolean pdfConnected) {
        String keys = Stream.of(Treatment.values()).map(Ruleset::leaseKey).collect(Collectors.joining(", "));
        return elements("delete", LEASE, keys) + addLease() + sentinels(true) + notePdf(pdfConnected);
    }

    String name(String base) {
        return base + "_" + generation;
    }

    private String addLease() {
        return elements(
                "add",
                LEASE,
                Stream.of(Treatment.values())
                        .map(treatment -> leaseKey(treatment) + timeout(options.holdTime()) + " : goto "
                                + name(Chains.nameOf(treatment)))
                        .collect(Collectors.joining(", ")));
    }

    /** The elements are added before they are deleted, since deleting an absent one is an error. */
    private String notePdf(boolean connected) {
        String add = elements("add", WITH_PDF, "ipv4" + timeout(PDF_LEASE) + ", ipv6" + timeout(PDF_LEASE));
        return options.unmatched().passesWithoutPdf()
                ? add + elements("delete", WITH_PDF, "ipv4, ipv6") + (connected ? add : "")
                : "";
    }

    private String elements(String verb, String set, String list) {
        return "%s element %s %s { %s }\n".formatted(verb, TABLE, name(set), list);
    }

    private String sentinels(boolean exist) {
        ElementBatch batch = new ElementBatch();
        for (ElementSet set : ElementSet.values()) {
            batch.put(set, set.sentinelKey, exist, set.sentinelValue);
        }
        return batch.commands(generation);
    }

    private static String leaseKey(Treatment treatment) {
        return Marks.text(Marks.verdict(treatment, true));
    }

    /** nftables takes at most eight digits for one unit. */
    private static String timeout(Duration time) {
        return " timeout " + time.toSeconds() + "s" + time.toMillisPart() + "ms";
    }
}
