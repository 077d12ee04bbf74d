package io.sluice.session;

import io.sluice.go.FlowId;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.FlowGate;
import io.sluice.session.media.MediaComponent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares the bearers that a session wants of its network's gateway with those that it has. While they differ, some adapter
 * asks the gateway. Nothing else records that duty, so it arises again whenever a bearer is lost.
 */
public final class BearerDemand {

    private BearerDemand() {}

    /** The components that should have a bearer. There are none before an answer, or without a gateway. */
    public static List<MediaComponent> wanted(Session session) {
        if (session.tagged().get(Session.GATEWAY_UE) == null
                || session.isReleased()
                || !session.media().answered()) {
            return List.of();
        }
        return session.media().components().stream()
                .filter(component -> !filters(component).isEmpty() && denial(session, component) == null)
                .toList();
    }

    /** A pending bearer does not count. Its gateway may never have got the decision, as when the store failed the PDF half way. */
    public static boolean isUnmet(Session session) {
        List<MediaComponent> wanted = wanted(session);
        return !wanted.isEmpty()
                && !bundles(wanted).equals(flowsOf(session.bearers().stream().filter(BearerDemand::isUp)));
    }

    /** Whether the component is on a bearer that the gateway has asked the PDF for. */
    public static boolean hasBearer(Session session, MediaComponent component) {
        return carries(session.bearers().stream().filter(BearerDemand::isUsable), component);
    }

    /** Why the component gets no bearer; null if it may have one. A denial ends when the component's filters change. */
    public static @Nullable String denial(Session session, MediaComponent component) {
        String denied = session.tagged().get(Session.DENIED);
        if (denied == null) {
            return null;
        }
        String prefix = fingerprint(component) + " ";
        return denied.lines()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()))
                .findFirst()
                .orElse(null);
    }

    /** Takes the gateway's refusal of components, as they were when it was asked. */
    public static Session refused(Session session, List<MediaComponent> asked, String cause, Instant now) {
        Set<String> fingerprints = asked.stream().map(BearerDemand::fingerprint).collect(Collectors.toSet());
        List<MediaComponent> refused = wanted(session).stream()
                .filter(component -> fingerprints.contains(fingerprint(component))
                        && !carries(session.bearers().stream().filter(BearerDemand::isUp), component))
                .toList();
        if (refused.isEmpty()) {
            return session;
        }
        SessionEvent event = new SessionEvent(SessionEvent.Type.GATEWAY_REFUSED, now, null, null, cause, null);
        return deny(session.with(event), refused, "the gateway refused it: " + cause, now);
    }

    /** The PDF has revoked a bearer that was up, because its GGSN failed a decision. It is not asked for again. */
    public static Session revoked(Session session, Bearer bearer, Instant now) {
        List<MediaComponent> lost = wanted(session).stream()
                .filter(component -> !Collections.disjoint(bearer.flows(), flows(component)))
                .toList();
        return lost.isEmpty() || bearer.tagged().get(Bearer.LEFT_BY_UE) != null
                ? session
                : deny(session, lost, "the PDF revoked it, because the gateway failed a decision", now);
    }

    /** Ends the call if nothing is left that could get a bearer. */
    private static Session deny(Session session, List<MediaComponent> components, String cause, Instant now) {
        StringBuilder denied = new StringBuilder();
        for (MediaComponent component : session.media().components()) {
            String why = components.contains(component) ? cause : denial(session, component);
            if (why != null) {
                denied.append(fingerprint(component))
                        .append(' ')
                        .append(why.replaceAll("\\R", " "))
                        .append('\n');
            }
        }
        return endIfAllDenied(session.with(session.tagged().with(Session.DENIED, denied.toString())), now);
    }

    /** Releases a session whose every component is denied a bearer. */
    public static Session endIfAllDenied(Session session, Instant now) {
        if (session.tagged().get(Session.DENIED) == null
                || session.tagged().get(Session.UNENFORCED) != null
                || session.isReleased()
                || !session.media().answered()
                || !wanted(session).isEmpty()) {
            return session;
        }
        return session.media().components().stream()
                .map(component -> denial(session, component))
                .filter(Objects::nonNull)
                .findFirst()
                .map(cause -> session.end("no-bearer", "the call has no bearer: " + cause, now))
                .orElse(session);
    }

    /** The flows of each bearer, as the gateway makes them: components that share a filter share a bearer. */
    private static Set<Set<BoundFlow>> bundles(List<MediaComponent> components) {
        List<Bundle> bundles = new ArrayList<>();
        for (MediaComponent component : components) {
            Bundle next = new Bundle(flows(component), new HashSet<>(filters(component)));
            for (Bundle other : List.copyOf(bundles)) {
                if (!Collections.disjoint(other.filters(), next.filters())) {
                    bundles.remove(other);
                    next.flows().addAll(other.flows());
                    next.filters().addAll(other.filters());
                }
            }
            bundles.add(next);
        }
        return bundles.stream().map(Bundle::flows).collect(Collectors.toSet());
    }

    private record Bundle(Set<BoundFlow> flows, Set<FlowFilter> filters) {}

    private static boolean isUsable(Bearer bearer) {
        return bearer.isLive() && bearer.tagged().get(Bearer.LEFT_BY_UE) == null;
    }

    private static boolean isUp(Bearer bearer) {
        return isUsable(bearer) && bearer.state() != Bearer.State.PENDING;
    }

    private static boolean carries(Stream<Bearer> bearers, MediaComponent component) {
        return bearers.anyMatch(bearer -> bearer.flows().containsAll(flows(component)));
    }

    private static Set<Set<BoundFlow>> flowsOf(Stream<Bearer> bearers) {
        return bearers.map(bearer -> Set.copyOf(bearer.flows())).collect(Collectors.toSet());
    }

    private static Set<BoundFlow> flows(MediaComponent component) {
        return component.flows().stream()
                .map(flow -> BoundFlow.of(new FlowId(component.number(), flow.number()), component.generation()))
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static List<FlowFilter> filters(MediaComponent component) {
        return component.flows().stream()
                .flatMap(flow -> Stream.concat(flow.uplink().gates().stream(), flow.downlink().gates().stream()))
                .map(FlowGate::filter)
                .toList();
    }

    /** The same for a component as long as its filters are, whatever its gates do. It is stored. */
    private static String fingerprint(MediaComponent component) {
        int hash = filters(component).stream()
                .map(filter -> filter.destination().getHostAddress() + " " + filter.port())
                .toList()
                .hashCode();
        return component.number() + "." + component.generation() + "." + Integer.toHexString(hash);
    }
}
