package io.sluice.gateway.ruleset;

import io.sluice.ggsn.TrafficClass;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import java.net.Inet4Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text of the table's sets and rules. The rules never change with the bearers; only elements do.
 *
 * <p>Every name ends in the generation's number, so that a new generation can be filled beside the one in use.
 *
 * @param marks whether the kernel lets this process set a packet's DSCP
 * @param reassembly a statement whose mere presence makes the kernel reassemble fragments
 */
record Ruleset(RulesetOptions options, int generation, boolean marks, String reassembly) {
    static final String NAME = "sluice";
    static final String TABLE = "inet " + NAME;

    private static final String NETWORK_64 = "(ip6 saddr & ffff:ffff:ffff:ffff::)";
    private static final String ANY_SOURCE = "(ip6 saddr & ::)";
    private static final List<String> EXACT_THEN_ANY_PORT = List.of("th dport", "(th dport & 0)");

    /** Declares the sets, which are empty but for their sentinels. */
    String declareSets() {
        StringBuilder out = new StringBuilder("add table " + TABLE + "\n");
        for (ElementSet set : ElementSet.values()) {
            out.append("add %s %s %s { type %s }\n".formatted(set.kind, TABLE, set.nameIn(generation), set.type));
        }
        return out + sentinels(false);
    }

    /** Adds the chains and their rules, each chain after those that it leads to. */
    String rules() {
        StringBuilder out = new StringBuilder();
        for (PacketOutcome outcome : PacketOutcome.values()) {
            out.append("add counter " + TABLE + " " + outcome.label() + "\n");
        }
        chain(out, "reassembly", "", List.of(reassembly)); // No packet comes here.
        chain(
                out,
                "over_rate",
                "",
                List.of(
                        masked(Marks.EXCESS_MASK) + " @" + ElementSet.DROPS.nameIn(generation),
                        count(PacketOutcome.OVER_RATE) + (options.polices() ? " drop" : "")));
        for (QosClass qosClass : QosClass.values()) {
            chain(out, chainOf(qosClass), "", openGate(qosClass));
        }
        out.append("add map %s %s { type mark : verdict; flags timeout; }\n".formatted(TABLE, name("lease")));
        out.append(addLease());
        String toClass = masked(Marks.VERDICT_MASK) + " vmap @" + name("lease");
        chain(
                out,
                "gate",
                "",
                List.of(
                        toClass,
                        // Again, because a lookup during the lease's renewal may find neither element.
                        toClass,
                        masked(Marks.GATED_MASK) + " @" + ElementSet.DROPS.nameIn(generation),
                        count(PacketOutcome.GATED) + " drop"));
        chain(out, "unmatched", "", unmatched());
        chain(out, "uplink", "", uplink());
        chain(out, "downlink", "", downlink());
        List<String> forward = new ArrayList<>();
        // A packet between two UEs passes the sender's uplink gate, and then the receiver's downlink gate.
        options.interfaces().forEach(name -> forward.add("iifname \"" + name + "\" jump " + name("uplink")));
        options.interfaces().forEach(name -> forward.add("oifname \"" + name + "\" jump " + name("downlink")));
        chain(out, "forward", " { type filter hook forward priority filter; policy accept; }", forward);
        return out.toString();
    }

    /**
     * Restarts the lease: the elements that lead from an open gate to its class. If they expire, every gate is closed.
     * The commands fail if they have, or if any set has been flushed.
     */
    String renewLease() {
        String keys = Stream.of(QosClass.values())
                .map(qosClass -> Integer.toString(Marks.verdict(qosClass, true)))
                .collect(Collectors.joining(", "));
        return "delete element %s %s { %s }\n".formatted(TABLE, name("lease"), keys) + addLease() + sentinels(true);
    }

    private String addLease() {
        String elements = Stream.of(QosClass.values())
                .map(qosClass -> Marks.verdict(qosClass, true) + " timeout " + duration(options.holdTime()) + " : goto "
                        + name(chainOf(qosClass)))
                .collect(Collectors.joining(", "));
        return "add element %s %s { %s }\n".formatted(TABLE, name("lease"), elements);
    }

    private String sentinels(boolean exist) {
        ElementBatch batch = new ElementBatch();
        for (ElementSet set : ElementSet.values()) {
            batch.put(set, set.sentinelKey, exist, set.sentinelValue);
        }
        return batch.commands(generation);
    }

    private List<String> openGate(QosClass qosClass) {
        List<String> rules = new ArrayList<>();
        rules.add(masked(Marks.POLICER_MASK) + " @" + ElementSet.POLICERS.nameIn(generation) + " jump "
                + name("over_rate"));
        rules.addAll(setDscp(dscp(qosClass)));
        rules.add(count(PacketOutcome.PASSED) + " meta mark set 0");
        return rules;
    }

    private List<String> uplink() {
        List<String> rules = new ArrayList<>();
        for (String port : EXACT_THEN_ANY_PORT) {
            rules.add(lookUp("ip saddr . ip daddr", port, ElementSet.UPLINK4));
            rules.add(lookUp(NETWORK_64 + " . ip6 daddr", port, ElementSet.UPLINK6));
        }
        for (AllowedService service : options.allowed()) {
            rules.add(allow(service, "daddr", "dport", ""));
            if (service.protocol().equals("tcp")) { // The UE's side of a connection that the server opened.
                rules.add(allow(service, "daddr", "sport", " tcp flags & ack == ack"));
            }
        }
        rules.add("goto " + name("unmatched"));
        return rules;
    }

    private List<String> downlink() {
        List<String> rules = new ArrayList<>();
        for (String port : EXACT_THEN_ANY_PORT) {
            rules.add(lookUp("ip daddr", port, ElementSet.DOWNLINK4));
            rules.add(lookUp("ip6 daddr . " + NETWORK_64, port, ElementSet.DOWNLINK6));
            rules.add(lookUp("ip6 daddr . " + ANY_SOURCE, port, ElementSet.DOWNLINK6));
        }
        for (AllowedService service : options.allowed()) {
            rules.add(allow(service, "saddr", "sport", ""));
            rules.add(allow(service, "saddr", "dport", ""));
        }
        rules.add("goto " + name("unmatched"));
        return rules;
    }

    private List<String> unmatched() {
        String errors = "destination-unreachable, time-exceeded, parameter-problem";
        List<String> rules = new ArrayList<>();
        rules.add("icmp type { " + errors + " } " + count(PacketOutcome.ALLOWED) + " return");
        rules.add("icmpv6 type { packet-too-big, " + errors + " } " + count(PacketOutcome.ALLOWED) + " return");
        rules.add(count(PacketOutcome.UNMATCHED) + (options.passUnmatched() ? "" : " drop"));
        if (options.passUnmatched()) {
            rules.addAll(setDscp("cs0"));
        }
        return rules;
    }

    private String lookUp(String addresses, String port, ElementSet map) {
        return "meta mark set %s . meta l4proto . %s map @%s goto %s"
                .formatted(addresses, port, map.nameIn(generation), name("gate"));
    }

    private static String allow(AllowedService service, String serverAddress, String port, String condition) {
        Prefix network = service.network();
        String where = network == null
                ? ""
                : (network.address() instanceof Inet4Address ? "ip " : "ip6 ") + serverAddress + " "
                        + GateKey.text(network.address()) + "/" + network.length() + " ";
        return where + service.protocol() + " " + port + " " + service.port() + condition + " "
                + count(PacketOutcome.ALLOWED) + " return";
    }

    private List<String> setDscp(String dscp) {
        return marks ? List.of("ip dscp set " + dscp, "ip6 dscp set " + dscp) : List.of();
    }

    /** The class's per-hop behavior (TS 29.207 4.3.1.1.1), as nftables names its code point. */
    private static String dscp(QosClass qosClass) {
        String phb = TrafficClass.of(qosClass).phb();
        return phb.equals("BE") ? "cs0" : phb.toLowerCase(Locale.ROOT);
    }

    private void chain(StringBuilder out, String chain, String hook, List<String> rules) {
        out.append("add chain " + TABLE + " " + name(chain) + hook + "\n");
        rules.forEach(rule -> out.append("add rule " + TABLE + " " + name(chain) + " " + rule + "\n"));
    }

    private String name(String base) {
        return base + "_" + generation;
    }

    private static String chainOf(QosClass qosClass) {
        return "class_" + qosClass.name().toLowerCase(Locale.ROOT);
    }

    private static String masked(int mask) {
        return "meta mark & 0x" + Integer.toHexString(mask);
    }

    private static String count(PacketOutcome outcome) {
        return "counter name " + outcome.label();
    }

    /** nftables takes at most eight digits for one unit. */
    private static String duration(Duration time) {
        return time.toSeconds() + "s" + time.toMillisPart() + "ms";
    }
}
