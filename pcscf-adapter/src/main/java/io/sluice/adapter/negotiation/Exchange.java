package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** An offer with its answer, whose lines are in the order of the offer's, and the components that both of them accept. */
public final class Exchange {
    private final Offer offer;
    private final Sdp answer;
    private final int linesBefore;
    private final List<LiveComponent> live;

    /** A live component with the addresses that its parties had before they gave a zero one. */
    record LiveComponent(
            MediaStream stream, PreviousAddresses ue, PreviousAddresses network, ResolvedTransport transport) {
        static LiveComponent of(MediaStream stream, MediaEndpoints endpoints) {
            return new LiveComponent(
                    stream,
                    endpoints.of(Party.UE).previousAddresses(),
                    endpoints.of(Party.NETWORK).previousAddresses(),
                    ResolvedTransport.of(endpoints));
        }

        LiveComponent with(ResolvedTransport stored) {
            return new LiveComponent(stream, ue, network, stored);
        }
    }

    /**
     * An exchange as it was stored.
     *
     * @param linesBefore how many {@code m=} lines the offer before this one had
     */
    Exchange(Offer offer, Sdp answer, int linesBefore, List<LiveComponent> live) {
        this.offer = offer;
        this.answer = answer;
        this.linesBefore = linesBefore;
        this.live = live;
    }

    /**
     * Answers an offer.
     *
     * @param earlier the exchange that this one follows or replaces
     * @param generations gives the generation of a component that is added, by its number
     */
    static Exchange of(Offer offer, Sdp answer, @Nullable Exchange earlier, IntUnaryOperator generations) {
        int offered = offer.sdp().sections().size();
        if (answer.sections().size() > offered) { // RFC 3264 6
            throw new SdpException(
                    answer.sections().get(offered).media().line(),
                    "the answer has " + answer.sections().size() + " m= lines, but its offer has " + offered);
        }
        Sdp paired = AnswerPairing.inOrderOf(offer.sdp(), answer);
        TransportResolver transports = new TransportResolver(offer, paired, earlier);
        List<LiveComponent> live = new ArrayList<>(offered);
        for (int number = 1; number <= offered; number++) {
            if (offer.sdp().isLive(number - 1) && paired.isLive(number - 1)) {
                MediaEndpoints endpoints = transports.resolve(number);
                MediaStream before = earlier == null ? null : earlier.stream(number);
                MediaStream stream = before == null
                        ? added(number, generations.applyAsInt(number), endpoints)
                        : continued(before, endpoints);
                live.add(LiveComponent.of(stream, endpoints));
            }
        }
        int linesBefore = earlier == null ? 0 : earlier.linesBefore(offer);
        return new Exchange(offer, paired, linesBefore, live).markConversational();
    }

    /**
     * What would come of an offer if its answer accepted all of it, with the same codecs and bandwidths.
     *
     * @param earlier the exchange in force
     */
    public static Exchange mirroring(Offer offer, @Nullable Exchange earlier) {
        Sdp sdp = offer.sdp();
        List<MediaSection> twoWay =
                sdp.sections().stream().map(MediaSection::withoutDirection).toList();
        return of(
                offer,
                new Sdp(null, sdp.bandwidths(), twoWay, List.of(), sdp.details(), sdp.tagged()),
                earlier,
                number -> 0);
    }

    public Offer offer() {
        return offer;
    }

    public List<MediaStream> streams() {
        List<MediaStream> streams = new ArrayList<>(live.size());
        for (LiveComponent each : live) {
            streams.add(each.stream());
        }
        return streams;
    }

    public MediaEndpoints endpoints(MediaStream stream) {
        LiveComponent found = requireNonNull(find(stream.number()));
        return found.transport()
                .applyTo(MediaEndpoints.written(offer, answer, stream.number()))
                .map(end -> end.with(end.party() == Party.UE ? found.ue() : found.network()));
    }

    /** Whether all live audio and video is authorized one way only, and all the same way. */
    public boolean isStreaming() {
        DirectionSet all = DirectionSet.NONE;
        for (LiveComponent each : live) {
            if (isAudioOrVideo(each.stream())) {
                all = all.plus(each.stream().authorized());
            }
        }
        return all != DirectionSet.BOTH;
    }

    Sdp answer() {
        return answer;
    }

    public Sdp sdpOf(Party party) {
        return party == offer.from() ? offer.sdp() : answer;
    }

    /** Whether this SDP, as the party wrote it, is the party's SDP here. */
    boolean has(Party party, Sdp sdp) {
        if (sdpOf(party).matches(sdp)) {
            return true;
        }
        return party != offer.from()
                && sdp.sections().size() <= offer.sdp().sections().size()
                && answer.matches(AnswerPairing.inOrderOf(offer.sdp(), sdp));
    }

    List<LiveComponent> live() {
        return live;
    }

    int linesBefore() {
        return linesBefore;
    }

    /**
     * How many {@code m=} lines the offer before {@code next} had. {@code next} is this exchange's own offer, or the
     * one after it.
     */
    int linesBefore(Offer next) {
        return next.repeats(offer) ? linesBefore : offer.sdp().sections().size();
    }

    public @Nullable MediaStream stream(int number) {
        LiveComponent found = find(number);
        return found == null ? null : found.stream();
    }

    private @Nullable LiveComponent find(int number) {
        for (LiveComponent each : live) {
            if (each.stream().number() == number) {
                return each;
            }
        }
        return null;
    }

    private Exchange markConversational() {
        if (isStreaming()) {
            return this;
        }
        List<LiveComponent> marked = new ArrayList<>(live.size());
        for (LiveComponent each : live) {
            MediaStream stream = each.stream();
            boolean conversational = stream.conversational() || isAudioOrVideo(stream);
            marked.add(new LiveComponent(
                    new MediaStream(stream.number(), stream.generation(), stream.authorized(), conversational),
                    each.ue(),
                    each.network(),
                    each.transport()));
        }
        return new Exchange(offer, answer, linesBefore, marked);
    }

    private boolean isAudioOrVideo(MediaStream stream) {
        return offer.sdp().sections().get(stream.number() - 1).media().type().isAudioOrVideo();
    }

    /** A component that starts inactive is authorized both ways, so that activating it changes gates only. */
    private static MediaStream added(int number, int generation, MediaEndpoints endpoints) {
        DirectionSet authorized =
                endpoints.currentDirections() == DirectionSet.NONE ? DirectionSet.BOTH : endpoints.currentDirections();
        return new MediaStream(number, generation, authorized, false);
    }

    private static MediaStream continued(MediaStream stream, MediaEndpoints now) {
        DirectionSet authorized = stream.authorized().plus(now.currentDirections());
        return new MediaStream(stream.number(), stream.generation(), authorized, stream.conversational());
    }
}
