package io.sluice.system.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.ExchangeLabel;
import io.sluice.adapter.negotiation.GateOverrides;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.sdp.HostNameResolver;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One call as the rules describe it, sharing no code with the adapter. It makes up the P-CSCF's next requests, and knows
 * what each flow is then entitled to.
 */
final class ModelCall {
    private static final SdpReader READER = new SdpReader(32, 64, HostNameResolver.REFUSED);
    private static final String UE = "192.0.2.1";
    /** The address in SDP that must never stay in force. */
    private static final String ELSEWHERE = "203.0.113.5";

    private static final List<String> MEDIA = List.of("audio", "video", "data");
    private static final List<QosClass> CLASSES = List.of(QosClass.A, QosClass.A, QosClass.E);

    final String id;
    Octets token;
    boolean released;
    boolean revoked;
    boolean confirmed;
    List<List<Integer>> groups = List.of();

    /** Whether the P-CSCF gives {@code exchange}. If not, it sends everything in order. */
    final boolean labeled;

    final LateMessagePool late = new LateMessagePool();
    /** Messages that the latest requests have overtaken. They can arrive once those have. */
    final List<PcscfRequest> overtaken = new ArrayList<>();

    private final Random random;
    private final ExchangeLabel firstExchange;
    /** The UE's side of each component, which all forks share. */
    private final List<Stream> offered = new ArrayList<>();

    private final Map<String, Fork> forks = new LinkedHashMap<>();
    private int forksSeen;
    private int generations;
    private boolean overridden;
    private boolean held;

    /** One side of a component. {@code generation} rises when a component number is reused; port 0 means removed. */
    private record Stream(int generation, int port, int kilobits) {}

    private static final class Fork {
        String address;
        String earlyMedia;
        final List<Stream> streams = new ArrayList<>();
    }

    /** What one flow gets: rates by direction, and gates by "direction address port". */
    record Entitlement(QosClass qosClass, long uplink, long downlink, Map<String, Boolean> gates) {
        Entitlement closed() {
            return new Entitlement(
                    qosClass,
                    uplink,
                    downlink,
                    gates.keySet().stream().collect(Collectors.toMap(gate -> gate, gate -> false)));
        }
    }

    ModelCall(String id, Random random) {
        this.id = id;
        this.random = random;
        labeled = random.nextInt(4) != 0;
        firstExchange = newExchange();
    }

    PcscfRequest open() {
        IntStream.range(0, 1 + random.nextInt(3)).forEach(i -> offered.add(stream(0, i)));
        if (offered.size() > 1 && random.nextInt(5) == 0) {
            groups = List.of(List.of(1));
        }
        return new PcscfRequest.Offer(
                Party.UE,
                sdp(UE, offered, "sendrecv"),
                null,
                "icid-" + id,
                id,
                null,
                groups.isEmpty() ? null : groups,
                firstExchange,
                null,
                PcscfRequest.CallDetails.NONE);
    }

    boolean answered() {
        return !forks.isEmpty();
    }

    /** Whether this is an answer in an early dialog that has ended, which Sluice refuses. */
    boolean isOfEndedFork(PcscfRequest request) {
        return !confirmed && request instanceof PcscfRequest.Answer answer && !forks.containsKey(answer.dialog());
    }

    /** The next thing to happen, as requests that together take the call to this model's new state. */
    List<PcscfRequest> next() {
        int dice = random.nextInt(100);
        if (dice < 8) {
            released = true;
            revoked = dice < 2;
            return List.of(revoked ? new PcscfRequest.Revoke() : new PcscfRequest.Release(null));
        }
        if (dice < 14) {
            overridden = !overridden;
            return List.of(new PcscfRequest.OverrideGates(new GateOverrides.Change(overridden, null, null)));
        }
        if (dice < 18) {
            return List.of(new PcscfRequest.Refresh());
        }
        return confirmed ? reinvite() : List.of(early(dice));
    }

    /** The generation of the component that has this number now, or -1 if there is none. */
    int generation(int component) {
        return forks.values().stream()
                .filter(fork -> has(fork, component))
                .mapToInt(fork -> offered.get(component - 1).generation())
                .findFirst()
                .orElse(-1);
    }

    Entitlement entitlement(FlowId flow) {
        Stream ue = offered.get(flow.component() - 1);
        boolean rtcp = flow.flow() == 2;
        List<Fork> having = forks.values().stream()
                .filter(fork -> has(fork, flow.component()))
                .toList();
        Map<String, Boolean> gates = new HashMap<>();
        long uplink = 0;
        for (Fork fork : having) {
            Stream network = fork.streams.get(flow.component() - 1);
            uplink = Math.max(uplink, network.kilobits());
            gates.put(
                    "UPLINK " + fork.address + " " + (network.port() + flow.flow() - 1),
                    !overridden && (confirmed || "sendrecv".equals(fork.earlyMedia)));
        }
        Set<String> given = having.stream()
                .map(fork -> fork.earlyMedia)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        boolean downlink = confirmed ? rtcp || !held : given.equals(Set.of("sendrecv"));
        gates.put("DOWNLINK " + UE + " " + (ue.port() + flow.flow() - 1), !overridden && downlink);
        long perKilobit = rtcp ? 50 : 1000;
        return new Entitlement(
                CLASSES.get(flow.component() - 1), uplink * perKilobit, ue.kilobits() * perKilobit, gates);
    }

    private PcscfRequest early(int dice) {
        if (forks.isEmpty() || (dice < 45 && forksSeen < 4)) {
            Fork fork = new Fork();
            fork.address = "198.51.100." + ++forksSeen;
            IntStream.range(0, offered.size())
                    .forEach(i ->
                            fork.streams.add(i > 0 && random.nextInt(4) == 0 ? new Stream(0, 0, 0) : stream(0, i)));
            forks.put("fork" + forksSeen, fork);
            return answer(
                    Party.NETWORK,
                    sdp(fork.address, fork.streams, "sendrecv"),
                    "fork" + forksSeen,
                    labeled,
                    firstExchange);
        }
        String tag = List.copyOf(forks.keySet()).get(random.nextInt(forks.size()));
        if (dice < 60) {
            forks.get(tag).earlyMedia = random.nextBoolean() ? "sendrecv" : "inactive";
            return new PcscfRequest.AllowEarlyMedia(tag, EarlyMedia.parse(forks.get(tag).earlyMedia));
        }
        if (dice < 68 && forksSeen < 4) {
            forks.remove(tag);
            return new PcscfRequest.EndDialog(tag);
        }
        forks.keySet().retainAll(Set.of(tag));
        confirmed = true;
        Sdp announcement = sdp(ELSEWHERE, forks.get(tag).streams, "sendrecv");
        overtaken.add(answer(Party.NETWORK, announcement, tag, true, firstExchange));
        return new PcscfRequest.Confirm(tag, firstExchange);
    }

    private List<PcscfRequest> reinvite() {
        String tag = forks.keySet().iterator().next();
        Fork fork = forks.get(tag);
        int index = random.nextInt(Math.min(MEDIA.size(), offered.size() + 1));
        switch (random.nextInt(5)) {
            case 0 -> {
                return labeled && random.nextBoolean() ? nestedRejections(tag, fork) : rejection(tag);
            }
            case 1 -> held = !held;
            case 2 -> {
                if (index > 0 && has(fork, index + 1)) {
                    fork.streams.set(index, new Stream(0, 0, 0));
                }
            }
            default -> {
                if (has(fork, index + 1)) {
                    offered.set(index, stream(offered.get(index).generation(), index));
                    fork.streams.set(index, stream(0, index));
                } else if (!held) { // A stream that began one-way would be authorized one way, which this model leaves
                    // out.
                    put(offered, index, stream(++generations, index));
                    put(fork.streams, index, stream(0, index));
                }
            }
        }
        Party offerer = random.nextBoolean() ? Party.UE : Party.NETWORK;
        Party answerer = offerer.other();
        ExchangeLabel exchange = newExchange();
        List<PcscfRequest> requests = new ArrayList<>(List.of(
                offer(offerer, sdpOf(offerer, fork), tag, exchange),
                answer(answerer, sdpOf(answerer, fork), tag, false, exchange)));
        (random.nextBoolean() ? requests : overtaken).add(new PcscfRequest.Confirm(tag, exchange));
        overtaken.add(answer(answerer, sdp(ELSEWHERE, live(fork), "sendrecv"), tag, true, exchange));
        return requests;
    }

    /** An offer that is rejected. With a label, the rollback may overtake it. */
    private List<PcscfRequest> rejection(String tag) {
        ExchangeLabel exchange = newExchange();
        PcscfRequest offer = offer(Party.UE, sdp(UE, List.of(stream(0, 0)), "inactive"), tag, exchange);
        PcscfRequest rollback = new PcscfRequest.Rollback(tag, null, exchange);
        if (labeled && random.nextBoolean()) {
            overtaken.add(offer);
            return List.of(rollback);
        }
        return List.of(offer, rollback);
    }

    /** A re-INVITE gets a provisional answer, an UPDATE follows, and both are rejected, in either order. */
    private List<PcscfRequest> nestedRejections(String tag, Fork fork) {
        ExchangeLabel outer = newExchange();
        ExchangeLabel inner = newExchange();
        Sdp moved = sdp(ELSEWHERE, fork.streams, held ? "recvonly" : "sendrecv");
        boolean innerFirst = random.nextBoolean();
        return List.of(
                offer(Party.UE, sdpOf(Party.UE, fork), tag, outer),
                answer(Party.NETWORK, moved, tag, true, outer),
                offer(Party.UE, sdp(UE, live(fork), "inactive"), tag, inner),
                new PcscfRequest.Rollback(tag, Party.UE, innerFirst ? inner : outer),
                new PcscfRequest.Rollback(tag, Party.UE, innerFirst ? outer : inner));
    }

    private Sdp sdpOf(Party party, Fork fork) {
        return party == Party.UE
                ? sdp(UE, live(fork), held ? "sendonly" : "sendrecv")
                : sdp(fork.address, fork.streams, held ? "recvonly" : "sendrecv");
    }

    /** The UE's side of each component, with port 0 where the fork has removed it. */
    private List<Stream> live(Fork fork) {
        return IntStream.range(0, offered.size())
                .mapToObj(i -> has(fork, i + 1) ? offered.get(i) : new Stream(0, 0, 0))
                .toList();
    }

    private ExchangeLabel newExchange() {
        return labeled ? ExchangeLabel.of(Long.toString(random.nextLong())) : null;
    }

    private static PcscfRequest offer(Party from, Sdp sdp, String tag, ExchangeLabel exchange) {
        return new PcscfRequest.Offer(
                from, sdp, tag, null, null, null, null, exchange, null, PcscfRequest.CallDetails.NONE);
    }

    private static PcscfRequest answer(Party from, Sdp sdp, String tag, boolean provisional, ExchangeLabel exchange) {
        return new PcscfRequest.Answer(from, sdp, tag, null, null, EarlyMedia.NOT_GIVEN, provisional, exchange, null);
    }

    private static boolean has(Fork fork, int component) {
        return component <= fork.streams.size()
                && fork.streams.get(component - 1).port() != 0;
    }

    private static void put(List<Stream> streams, int index, Stream stream) {
        if (index == streams.size()) {
            streams.add(stream);
        } else {
            streams.set(index, stream);
        }
    }

    /** Few ports and rates, so that a change often changes only one thing, and calls often share a filter. */
    private Stream stream(int life, int index) {
        return new Stream(life, 10_000 * (index + 1) + 2 * random.nextInt(2), 20 * (1 + random.nextInt(2)));
    }

    private static Sdp sdp(String address, List<Stream> streams, String direction) {
        StringBuilder text = new StringBuilder("v=0\nc=IN IP4 " + address + "\na=" + direction + "\n");
        for (int i = 0; i < streams.size(); i++) {
            text.append("m=%s %d RTP/AVP 0\nb=AS:%d\n"
                    .formatted(
                            MEDIA.get(i), streams.get(i).port(), streams.get(i).kilobits()));
        }
        return READER.read(text.toString().getBytes(UTF_8));
    }
}
