package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.DialogSet;
import io.sluice.adapter.negotiation.Exchange;
import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.negotiation.MediaEndpoints;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.Offer;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.Direction;
import io.sluice.session.Load;
import io.sluice.session.Share;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a call may send, flow by flow: the most that any of its forks has agreed, or has offered and may yet agree. Gates play no
 * part, so a call that rings or is on hold takes as much as one that talks.
 */
public final class CallDemand {

    private final PolicySettings settings;
    private final Predicate<InetAddress> isInNetwork;
    private final Map<Flow, Long> agreed = new HashMap<>();
    private final Map<Flow, Long> offered = new HashMap<>();

    /** {@code local} means that the far end is in the UE's own network, so that the flow does not cross the link. */
    private record Flow(int component, int number, Direction direction, boolean local) {}

    /** {@code isInNetwork} tells whether an address is in the network of the call's UE. */
    public CallDemand(Negotiation negotiation, PolicySettings settings, Predicate<InetAddress> isInNetwork) {
        this.settings = settings;
        this.isInNetwork = isInNetwork;
        DialogSet dialogs = negotiation.dialogs();
        for (Dialog dialog : dialogs.all()) {
            // A rollback cannot be refused, so what it would restore stays booked.
            Stream.of(dialog.current(), dialog.committed())
                    .filter(Objects::nonNull)
                    .forEach(exchange -> exchange.streams()
                            .forEach(stream ->
                                    add(agreed, flows(exchange, stream, isLocal(exchange, stream.number())))));
            if (dialog.pending() != null) {
                addOffer(dialog.pending(), dialog.current());
            }
        }
        if (dialogs.all().isEmpty() && dialogs.firstOffer() != null) {
            addOffer(dialogs.firstOffer(), null);
        } else if (negotiation.tagged().get(Negotiation.INVITED) != null
                && !dialogs.isAnswered()
                && offered.isEmpty()) {
            for (Direction direction : Direction.values()) {
                long audio = settings.defaultRates().get(MediaType.AUDIO);
                offered.put(new Flow(1, 1, direction, false), audio);
                offered.put(new Flow(1, 2, direction, false), RateRules.rtcpShare(audio));
            }
        }
    }

    /** Whether some component of an answered call has stopped in a direction in which it is authorized. */
    public static boolean isOnHold(Negotiation negotiation) {
        return negotiation.dialogs().all().stream()
                .map(Dialog::current)
                .filter(Objects::nonNull)
                .anyMatch(exchange -> exchange.streams().stream()
                        .anyMatch(stream -> Stream.of(Direction.values())
                                .anyMatch(direction -> stream.authorized().has(direction)
                                        && !exchange.endpoints(stream).carriesMedia(direction))));
    }

    /** The call's share, with no agreed flow above its direction's ceiling, and no offered flow above {@code offerCeiling}. */
    public Share share(ToLongFunction<Direction> ceiling, ToLongFunction<Direction> offerCeiling) {
        Map<Flow, Long> rates = new HashMap<>();
        agreed.forEach((flow, rate) -> rates.put(flow, Math.min(rate, ceiling.applyAsLong(flow.direction()))));
        offered.forEach((flow, rate) ->
                rates.merge(flow, Math.min(rate, offerCeiling.applyAsLong(flow.direction())), Math::max));
        // A flow that is local in one fork and not in another has two keys, and counts once for the UE.
        Map<Flow, Long> ofUe = new HashMap<>();
        rates.forEach((flow, rate) ->
                ofUe.merge(new Flow(flow.component(), flow.number(), flow.direction(), false), rate, Math::max));
        return new Share(onLink(rates), onLink(ofUe));
    }

    /** The highest ceiling with which one direction fits the room. It cuts the largest flows alike, and so spares voice and RTCP. */
    public long ceilingFor(Share room, Direction direction) {
        LongPredicate fits = ceiling -> {
            ToLongFunction<Direction> only = each -> each == direction ? ceiling : 0;
            return !share(only, only).exceeds(room);
        };
        if (fits.test(Load.UNLIMITED)) {
            return Load.UNLIMITED;
        }
        long highest = 0;
        for (long bit = Long.highestOneBit(Load.HIGHEST_LIMIT); bit > 0; bit >>= 1) {
            highest += fits.test(highest + bit) ? bit : 0;
        }
        return highest;
    }

    private void addOffer(Offer offer, @Nullable Exchange current) {
        Exchange mirrored = Exchange.mirroring(offer, current);
        for (MediaStream stream : mirrored.streams()) {
            // A UE's offer does not say where the far end is. It is taken to be where it was.
            Exchange farEnd = offer.from() == Party.NETWORK ? mirrored : current;
            Map<Flow, Long> flows = flows(mirrored, stream, farEnd != null && isLocal(farEnd, stream.number()));
            if (current == null || asksForMore(mirrored, stream, current)) {
                add(offered, flows);
            }
        }
    }

    /**
     * A party may repeat what it has said, hold and resume, even if that would mirror to more than the answer gave. Such an offer
     * books nothing new, so it is never refused.
     */
    private boolean asksForMore(Exchange mirrored, MediaStream stream, Exchange current) {
        Party from = mirrored.offer().from();
        MediaStream known = current.stream(stream.number());
        if (known == null || known.authorized() != stream.authorized()) {
            return true;
        }
        MediaEndpoint was = current.endpoints(known).of(from);
        MediaEndpoint now = mirrored.endpoints(stream).of(from);
        if (was.section().sends() != now.section().sends()
                || was.section().receives() != now.section().receives()
                || (was.zeroMediaAddressLine() == null) != (now.zeroMediaAddressLine() == null)) {
            return false;
        }
        Map<Flow, Long> said =
                flows(Exchange.mirroring(new Offer(from, current.sdpOf(from), null), current), known, false);
        return flows(mirrored, stream, false).entrySet().stream()
                        .anyMatch(flow -> flow.getValue() > said.getOrDefault(flow.getKey(), 0L))
                || (from == Party.NETWORK && isLocal(current, stream.number()) && !isLocal(mirrored, stream.number()));
    }

    private Map<Flow, Long> flows(Exchange exchange, MediaStream stream, boolean local) {
        RateRules rates = new RateRules(exchange, settings.defaultRates());
        MediaEndpoints endpoints = exchange.endpoints(stream);
        Map<Flow, Long> flows = new HashMap<>();
        for (FlowPosition position : FlowPosition.of(endpoints)) {
            for (Direction direction : Direction.values()) {
                if (position.isRtcp() || stream.authorized().has(direction)) {
                    // Numbered by pair and kind, since the order of ports can differ between an offer and its answer.
                    int number = 2 * position.pair() + (position.isRtcp() ? 2 : 1);
                    flows.put(
                            new Flow(stream.number(), number, direction, local),
                            Math.min(rates.load(position.kind(), endpoints, direction), Load.HIGHEST_LIMIT + 1));
                }
            }
        }
        return flows;
    }

    /** A component that is being added is taken to go where the first one goes. */
    private boolean isLocal(Exchange exchange, int component) {
        MediaStream stream = Optional.ofNullable(exchange.stream(component))
                .or(() -> exchange.streams().stream().findFirst())
                .orElse(null);
        InetAddress farEnd = stream == null
                ? null
                : exchange.endpoints(stream).of(Party.NETWORK).mediaAddress();
        return farEnd != null && isInNetwork.test(farEnd);
    }

    private static void add(Map<Flow, Long> all, Map<Flow, Long> more) {
        more.forEach((flow, rate) -> all.merge(flow, rate, Math::max));
    }

    private static Load onLink(Map<Flow, Long> rates) {
        ToLongFunction<Direction> sum = direction -> Math.min(
                Load.HIGHEST_LIMIT + 1,
                rates.entrySet().stream()
                        .filter(flow -> flow.getKey().direction() == direction
                                && !flow.getKey().local())
                        .mapToLong(Map.Entry::getValue)
                        .sum());
        return new Load(1, sum.applyAsLong(Direction.UPLINK), sum.applyAsLong(Direction.DOWNLINK));
    }
}
