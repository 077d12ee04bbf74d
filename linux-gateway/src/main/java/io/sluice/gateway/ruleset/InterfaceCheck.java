package io.sluice.gateway.ruleset;

import io.sluice.gateway.kernel.LinkReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Whether rules for the configured interfaces would see the UEs' packets.
 *
 * @param options with each interface's own name, since a rule never matches an altname
 * @param fault why packets would go ungated, with the remedy; null if none would
 */
public record InterfaceCheck(
        RulesetOptions options, @Nullable String fault) {

    /** An interface that is missing keeps the name that it had in {@code last}. */
    static InterfaceCheck of(
            RulesetOptions configured,
            RulesetOptions last,
            Function<String, LinkReader.@Nullable Link> links,
            List<String> flowtables) {
        List<String> faults = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (String name : configured.interfaces()) {
            LinkReader.Link link = links.apply(name);
            names.add(link == null ? last.interfaces().get(names.size()) : link.name());
            Optional.ofNullable(fault(name, link)).ifPresent(faults::add);
        }
        flowtables.forEach(flowtable -> faults.add("the flowtable " + flowtable
                + " would carry packets past closed gates; remove it, or turn the firewall's flow offloading off"));
        String device = "";
        if (configured.link() != null && last.link() != null) {
            LinkReader.Link link = links.apply(configured.link().device());
            device = link == null ? last.link().device() : link.name();
        }
        return new InterfaceCheck(configured.on(names, device), faults.isEmpty() ? null : faults.get(0));
    }

    private static @Nullable String fault(String name, LinkReader.@Nullable Link link) {
        if (link == null) {
            return "there is no interface " + name + ", which sluice.gateway.interfaces names";
        }
        LinkReader.Link master = link.master();
        if (link.kind().equals("vrf") || (master != null && master.kind().equals("vrf"))) {
            return name
                    + " belongs to a VRF, where only one direction would be gated; take it out, or give it and the gateway a network namespace instead";
        }
        return master == null
                ? null
                : name + " is a port of " + master.name() + ", whose name routed packets have; put " + master.name()
                        + " in sluice.gateway.interfaces";
    }
}
