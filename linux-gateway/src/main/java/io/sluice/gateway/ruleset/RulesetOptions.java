package io.sluice.gateway.ruleset;

import io.sluice.go.Prefix;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has chosen for the user plane.
 *
 * @param interfaces the names of the interfaces that face UEs
 * @param observes whether packets are only counted, and none is changed or dropped
 * @param headroomPercent what is added to a bearer's rate before it is policed; null to count the excess and pass it
 * @param holdTime how long gates stay open after the gateway's last sign of life
 * @param silence after how long a talking bearer with nothing from its UE is reported; null for never
 * @param link null if the gateway sets up no queues
 */
public record RulesetOptions(
        List<String> interfaces,
        boolean observes,
        @Nullable Integer headroomPercent,
        UnmatchedTraffic unmatched,
        List<AllowedService> allowed,
        Duration holdTime,
        @Nullable Duration silence,
        @Nullable ShapedLink link) {

    /**
     * What happens to a forwarded packet that matches no filter and no allowed service.
     *
     * @param guarded networks to and from which it is dropped, even if it otherwise {@code passes}
     */
    public record UnmatchedTraffic(boolean passes, List<Prefix> guarded, boolean passesWithoutPdf) {}

    /**
     * The link that the UEs share, with its speeds in bit/s.
     *
     * @param replaces whether queues that someone else has set up may be replaced
     */
    public record ShapedLink(String device, long uplink, long downlink, boolean replaces) {}

    public RulesetOptions {
        for (String name : Stream.concat(
                        interfaces.stream(), Stream.ofNullable(link).map(ShapedLink::device))
                .toList()) {
            if (!name.matches("[A-Za-z0-9_.@-]{1,127}")) {
                throw new IllegalArgumentException("'" + name + "' is not the name of an interface");
            }
        }
    }

    public boolean polices() {
        return headroomPercent != null;
    }

    /** The same options for other interfaces; {@code linkDevice} counts only if there is a link. */
    RulesetOptions on(List<String> ueInterfaces, String linkDevice) {
        return new RulesetOptions(
                ueInterfaces,
                observes,
                headroomPercent,
                unmatched,
                allowed,
                holdTime,
                silence,
                link == null ? null : new ShapedLink(linkDevice, link.uplink(), link.downlink(), link.replaces()));
    }
}
