package io.sluice.adapter.records;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.sluice.adapter.explain.CallTraffic;
import io.sluice.adapter.explain.Diagnosis;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.session.Labels;
import io.sluice.session.RecordDemand;
import io.sluice.session.Session;
import io.sluice.session.TaggedFields;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import io.sluice.store.redis.RecordStore;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * What happened to one call. It is stored as its JSON, so a field can be added but never changed.
 *
 * @param media as it was at the end, with the rates in bit/s that were authorized
 * @param finding why the parties could or could not hear each other; {@code trouble} if that was a fault
 * @param countsMissing why there is no {@code uplink} and {@code downlink}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record CallRecord(
        String id,
        String session,
        @Nullable String callId,
        @Nullable String icid,
        List<String> gcids,
        @Nullable String caller,
        @Nullable String callee,
        @Nullable String ue,
        @Nullable String network,
        String created,
        @Nullable String answered,
        String ended,
        List<RecordedMedia> media,
        String cause,
        String finding,
        boolean trouble,
        CallTraffic.@Nullable DirectionTraffic uplink,
        CallTraffic.@Nullable DirectionTraffic downlink,
        @Nullable String countsMissing) {

    /** One component. */
    public record RecordedMedia(String type, long uplinkRate, long downlinkRate) {}

    static CallRecord of(Session session, Diagnosis diagnosis, @Nullable CallTraffic counted, Instant now) {
        TaggedFields facts = session.tagged();
        Instant answered = facts.get(Session.CONFIRMED_AT);
        boolean hasGateway = facts.get(Session.GATEWAY_UE) != null;
        CallTraffic traffic = hasGateway && !RecordDemand.needsCounts(session) ? CallTraffic.NONE : counted;
        String whyMissing = hasGateway ? "the gateway was away, or had lost them" : "the network has no gateway";
        return new CallRecord(
                Labels.hex(RecordStore.id(session.key(), now)),
                session.id(),
                session.identity().callId(),
                session.identity().icid(),
                RecordDemand.gcids(session),
                facts.get(Session.CALLER),
                facts.get(Session.CALLEE),
                NegotiationFormat.read(session.negotiation()).tagged().get(Negotiation.UE),
                facts.get(Session.NETWORK),
                session.identity().created().toString(),
                answered == null ? null : answered.toString(),
                Objects.requireNonNullElse(facts.get(Session.RELEASED_AT), now).toString(),
                session.media().components().stream()
                        .map(component -> new RecordedMedia(
                                component.mediaType(),
                                rate(component, IpFlow::uplink),
                                rate(component, IpFlow::downlink)))
                        .toList(),
                Objects.requireNonNullElse(facts.get(Session.RELEASE_CAUSE), "release"),
                diagnosis.text(),
                diagnosis.trouble(),
                traffic == null ? null : traffic.uplink(),
                traffic == null ? null : traffic.downlink(),
                traffic == null ? whyMissing : null);
    }

    public static CallRecord parse(String json) {
        return JsonMapper.shared().readValue(json, CallRecord.class);
    }

    String json() {
        return JsonMapper.shared().writeValueAsString(this);
    }

    private static long rate(MediaComponent component, Function<IpFlow, FlowDirection> direction) {
        return component.flows().stream()
                .map(direction)
                .mapToLong(FlowDirection::rate)
                .sum();
    }
}
