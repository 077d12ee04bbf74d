package io.sluice.gateway.ruleset;

import io.sluice.go.Direction;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The chains of a {@link Ruleset}: what happens to each packet. */
final class Chains {

    /** RFC 4594 4.2. */
    private static final String SIGNALING_DSCP = "cs5";

    private static final String SIP_PORTS = AllowedService.SIP_PORTS.min() + "-" + AllowedService.SIP_PORTS.max();
    private static final String CLEAR_MARK = "meta priority set none";

    private final Ruleset ruleset;
    private final RulesetOptions options;
    private final StringBuilder out = new StringBuilder();

    Chains(Ruleset ruleset) {
        this.ruleset = ruleset;
        options = ruleset.options();
    }

    static String nameOf(Treatment treatment) {
        return "class_" + treatment.name().toLowerCase(Locale.ROOT);
    }

    /** Adds each chain after those that it leads to. Call it once. */
    String commands() {
        chain("reassembly", "", List.of(ruleset.reassembly())); // No packet comes here.
        withoutBearer();
        withBearer();
        for (Direction direction : Direction.values()) {
            chain(label(direction), "", forwarded(direction));
            chain("local_" + label(direction), "", local(direction));
        }
        hooks();
        return out.toString();
    }

    private void withoutBearer() {
        passing("sip", PacketOutcome.ALLOWED, SIGNALING_DSCP, LinkQueue.SIGNALING, List.of());
        passing("service", PacketOutcome.ALLOWED, "cs0", LinkQueue.DATA, List.of());
        passing("best_effort", PacketOutcome.UNMATCHED, "cs0", LinkQueue.DATA, List.of());
        chain("unmatched", "", List.of(count(PacketOutcome.UNMATCHED) + drop()));
    }

    private void withBearer() {
        chain(
                "over_rate",
                "",
                List.of(
                        in(Marks.EXCESS_MASK, ElementSet.DROPS),
                        count(PacketOutcome.OVER_RATE) + (options.polices() ? drop() : "")));
        for (Treatment treatment : Treatment.values()) {
            passing(
                    nameOf(treatment),
                    PacketOutcome.PASSED,
                    treatment.dscp(),
                    treatment.queue,
                    List.of(
                            in(Marks.POLICER_MASK, ElementSet.POLICERS) + " jump " + ruleset.name("over_rate"),
                            CLEAR_MARK));
        }
        String toClass = masked(Marks.VERDICT_MASK) + " vmap @" + ruleset.name(Ruleset.LEASE);
        // Twice, because a lookup during the lease's renewal may find neither element.
        List<String> gate = new ArrayList<>(List.of(toClass, toClass));
        withoutPdf(masked(Marks.OPEN) + " == " + Marks.text(Marks.OPEN) + " ", " " + CLEAR_MARK)
                .ifPresent(gate::add);
        gate.add(in(Marks.POLICER_MASK, ElementSet.DROPS));
        gate.add(count(PacketOutcome.GATED) + drop());
        chain("gate", "", gate);
    }

    private List<String> forwarded(Direction direction) {
        List<String> rules = new ArrayList<>(lookUps(direction, true));
        rules.addAll(lookUps(direction, false));
        options.allowed().stream()
                .sorted(Comparator.comparing(service -> !service.isSip()))
                .forEach(service -> rules.addAll(allow(service, direction)));
        String errors = "destination-unreachable, time-exceeded, parameter-problem";
        rules.add("icmp type { " + errors + " }" + goTo("service"));
        rules.add("icmpv6 type { packet-too-big, " + errors + " }" + goTo("service"));
        withoutPdf("", "").ifPresent(rules::add);
        options.unmatched().guarded().forEach(network -> rules.add(farEndIn(network, direction) + goTo("unmatched")));
        rules.add(goTo(options.unmatched().passes() ? "best_effort" : "unmatched"));
        return rules;
    }

    /** Of the router's own traffic only what matches a filter is touched. A filter for any port must not catch its SIP. */
    private List<String> local(Direction direction) {
        List<String> rules = new ArrayList<>(lookUps(direction, true));
        rules.add("th " + (direction == Direction.UPLINK ? "dport " : "sport ") + SIP_PORTS + " return");
        rules.addAll(lookUps(direction, false));
        return rules;
    }

    private void hooks() {
        // A packet between two UEs passes the sender's uplink gate, and then the receiver's downlink gate.
        List<String> forward = new ArrayList<>(onUeInterfaces("iifname", "jump " + ruleset.name("uplink")));
        forward.addAll(onUeInterfaces("oifname", "jump " + ruleset.name("downlink")));
        List<String> output = new ArrayList<>(onUeInterfaces("oifname", "jump " + ruleset.name("local_downlink")));
        RulesetOptions.ShapedLink link = options.link();
        if (link != null) {
            String device = "\"" + link.device() + "\" ";
            // What has not come over the link is not held to its speed.
            forward.addAll(onUeInterfaces("oifname", "iifname != " + device + CLEAR_MARK));
            // The router's own programs, such as a relay and the proxy, are trusted.
            for (String family : List.of("ip", "ip6")) {
                output.add("oifname " + device + family + " dscp ef " + enqueue(LinkQueue.VOICE));
            }
            for (String port : List.of("sport ", "dport ")) {
                output.add("oifname " + device + "meta l4proto { 6, 17 } th " + port + SIP_PORTS + " "
                        + enqueue(LinkQueue.SIGNALING));
            }
        }
        hook("forward", forward);
        hook("input", onUeInterfaces("iifname", "jump " + ruleset.name("local_uplink")));
        hook("output", output);
    }

    private List<String> onUeInterfaces(String field, String action) {
        return options.interfaces().stream()
                .map(name -> field + " \"" + name + "\" " + action)
                .toList();
    }

    private List<String> lookUps(Direction direction, boolean byPort) {
        return Stream.of(ElementSet.values())
                .filter(map -> map.direction == direction && map.hasPort == byPort)
                .map(map ->
                        "meta priority set " + map.fields + " map @" + map.nameIn(ruleset.generation()) + goTo("gate"))
                .toList();
    }

    private List<String> allow(AllowedService service, Direction direction) {
        Prefix network = service.network();
        PortRange ports = service.ports();
        String match = (network == null ? "" : farEndIn(network, direction) + " ") + "meta l4proto "
                + service.protocolNumbers();
        String action = goTo(service.isSip() ? "sip" : "service");
        if (ports == null) {
            return List.of(match + action);
        }
        String range = ports.min() + (ports.max() > ports.min() ? "-" + ports.max() : "");
        String toPort = match + " th dport " + range + action;
        if (direction == Direction.DOWNLINK) {
            return List.of(toPort, match + " th sport " + range + action);
        }
        // The UE's side of a connection that the server opened.
        return service.protocol().equals("tcp")
                ? List.of(toPort, match + " tcp sport " + range + " tcp flags & ack == ack" + action)
                : List.of(toPort);
    }

    /** The rule that lets a packet through while there is no PDF, if that is wanted. It too looks twice. */
    private Optional<String> withoutPdf(String condition, String action) {
        String absent = "meta nfproto != @" + ruleset.name(Ruleset.WITH_PDF);
        return Optional.of(condition + absent + " " + absent + action + goTo("best_effort"))
                .filter(rule -> options.unmatched().passesWithoutPdf());
    }

    /** A chain that lets a packet through, with the DSCP and in the queue that the gateway chooses. */
    private void passing(String name, PacketOutcome outcome, String dscp, LinkQueue queue, List<String> first) {
        List<String> rules = new ArrayList<>(first);
        if (ruleset.marks() && !options.observes()) {
            rules.addAll(List.of("ip dscp set " + dscp, "ip6 dscp set " + dscp));
        }
        rules.add(count(outcome) + (options.link() == null ? "" : " " + enqueue(queue)));
        chain(name, "", rules);
    }

    private String drop() {
        return options.observes() ? " " + CLEAR_MARK + " accept" : " drop";
    }

    private void hook(String hook, List<String> rules) {
        chain(hook, " { type filter hook " + hook + " priority filter; policy accept; }", rules);
    }

    private void chain(String chain, String hook, List<String> rules) {
        out.append("add chain " + Ruleset.TABLE + " " + ruleset.name(chain) + hook + "\n");
        rules.forEach(rule -> out.append("add rule " + Ruleset.TABLE + " " + ruleset.name(chain) + " " + rule + "\n"));
    }

    private String goTo(String chain) {
        return " goto " + ruleset.name(chain);
    }

    private String in(int mask, ElementSet set) {
        return masked(mask) + " @" + set.nameIn(ruleset.generation());
    }

    private static String farEndIn(Prefix network, Direction direction) {
        return (network.address() instanceof Inet4Address ? "ip " : "ip6 ")
                + (direction == Direction.UPLINK ? "daddr " : "saddr ") + GateKey.text(network.address()) + "/"
                + network.length();
    }

    private static String masked(int mask) {
        return "meta priority & " + Marks.text(mask);
    }

    private static String enqueue(LinkQueue queue) {
        return "meta priority set " + queue.classId();
    }

    private static String count(PacketOutcome outcome) {
        return "counter name " + outcome.label();
    }

    private static String label(Direction direction) {
        return direction.name().toLowerCase(Locale.ROOT);
    }
}
