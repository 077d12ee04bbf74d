package io.sluice.system.kamailio;

import static io.sluice.system.kamailio.Signaling.End.CALLEE;
import static io.sluice.system.kamailio.Signaling.End.CALLER;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Direction;
import io.sluice.go.QosClass;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.system.kamailio.Signaling.End;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/**
 * Calls of the kinds that users of SIP stacks and media relays report, judged by the packets that a GGSN lets through.
 * Each runs over REST and through Kamailio, with the UE as caller and as callee.
 */
class ReportedCallsIT extends KamailioFixture {
    private static final String CALLER_HOST = "192.0.2.10";
    private static final String CALLEE_HOST = "198.51.100.20";
    private static final String THIRD_HOST = "203.0.113.5";
    private static final int EPHEMERAL_PORT = 51_000;
    private static final String CALLER_VOICE = "m=audio 4000 RTP/AVP 96\nb=AS:42";
    private static final String CALLEE_VOICE = "m=audio 6000 RTP/AVP 96\nb=AS:42";
    private static final String CALLER_VIDEO = "m=video 4002 RTP/AVP 97\nb=AS:800";
    private static final String CALLEE_VIDEO = "m=video 6002 RTP/AVP 97\nb=AS:800";

    private static PcscfClient adapter;

    private Signaling call;
    private End ue;

    /** How Sluice hears of the call, and which end is the UE. */
    enum Setup {
        REST_CALLER(CALLER),
        REST_CALLEE(CALLEE),
        LABELED_REST_CALLER(CALLER),
        LABELED_REST_CALLEE(CALLEE),
        KAMAILIO_CALLER(CALLER),
        KAMAILIO_CALLEE(CALLEE);

        final End ue;

        Setup(End ue) {
            this.ue = ue;
        }
    }

    @BeforeAll
    static void startKamailio() throws IOException {
        adapter = new PcscfClient(sluice.rest(), KEY);
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY, KamailioProcess.ONE_WORKER);
    }

    @AfterEach
    void closeSockets() {
        call.close();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "REST.*")
    void a183AfterThe200LeavesTheCallWithTheHostThatAnswered(Setup setup) throws IOException {
        String announcement = sdp("- 8 1", THIRD_HOST, "m=audio 7000 RTP/AVP 96", "b=AS:42");
        int invite = dial(setup, caller(1, CALLER_VOICE));
        call.progress(invite, announcement);
        PdpContext bearer = bearer(1);
        call.accept(invite, callee(1, CALLEE_VOICE));

        call.progress(invite, announcement);

        assertThat(passes(bearer, CALLER, toCallee(6000))).isTrue();
        assertThat(passes(bearer, CALLER, udp(CALLER_HOST, THIRD_HOST, 7000))).isFalse();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "REST.*")
    void aRepeated200DoesNotPutARefusedHoldInForce(Setup setup) throws IOException {
        connect(setup, caller(1, CALLER_VOICE), callee(1, CALLEE_VOICE));
        PdpContext bearer = bearer(1);
        int hold = call.invite(CALLER, caller(2, CALLER_VOICE, "a=sendonly"));

        call.accept(0, callee(1, CALLEE_VOICE));
        call.reject(hold);

        assertThat(passes(bearer, CALLEE, toCaller(4000))).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void anAnswerWithoutTheLeadingVideoAnswersTheAudio(Setup setup) throws IOException {
        connect(setup, caller(1, CALLER_VIDEO, CALLER_VOICE), callee(1, CALLEE_VOICE));
        PdpContext bearer = bearer(2);

        assertThat(session().path("components")).hasSize(1);
        assertThat(session().path("warnings").toString()).contains("paired by type");
        assertThat(passes(bearer, CALLEE, toCaller(4000))).isTrue();
        assertThat(passes(bearer, CALLEE, toCaller(4002))).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void anAnswerWithSwappedLinesKeepsAudioOnTheAudioBearer(Setup setup) throws IOException {
        connect(setup, caller(1, CALLER_VOICE, CALLER_VIDEO), callee(1, CALLEE_VIDEO, CALLEE_VOICE));
        PdpContext audio = bearer(1);
        PdpContext video = bearer(2);

        assertThat(passes(audio, CALLER, toCallee(6000))).isTrue();
        assertThat(passes(audio, CALLER, toCallee(6002))).isFalse();
        assertThat(passes(video, CALLER, toCallee(6002))).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aRefreshFromTheOtherEndLeavesAnMsrpConnection(Setup setup) throws IOException {
        String active = caller(1, "m=message 2855 TCP/MSRP *", "a=path:msrp://" + CALLER_HOST + ":2855/a;tcp");
        String passive = callee(1, "m=message 7394 TCP/MSRP *", "a=path:msrp://" + CALLEE_HOST + ":7394/b;tcp");
        connect(setup, active, passive);
        PdpContext bearer = bearer(1);
        Packet reply = Packet.tcp(CALLEE_HOST, 7394, CALLER_HOST, EPHEMERAL_PORT);
        assertThat(passes(bearer, CALLEE, reply)).isTrue();

        call.accept(call.invite(CALLEE, passive), active);

        assertThat(passes(bearer, CALLEE, reply)).isTrue();
        assertThat(passes(bearer, CALLER, Packet.tcp(CALLER_HOST, EPHEMERAL_PORT, CALLEE_HOST, 22)))
                .isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aLowerVersionFromAnotherHostIsNotOutOfDate(Setup setup) throws IOException {
        int invite = dial(setup, caller(1, CALLER_VOICE));
        call.progress(invite, sdp("tones 0 2", THIRD_HOST, "m=audio 7000 RTP/AVP 96", "b=AS:42"));
        PdpContext bearer = bearer(1);

        call.accept(invite, sdp("phone 0 0", CALLEE_HOST, CALLEE_VOICE));

        assertThat(passes(bearer, CALLER, toCallee(6000))).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void bundledVideoUsesThePortOfTheAudio(Setup setup) throws IOException {
        String bundle = """
                a=group:BUNDLE a v
                m=audio %d RTP/AVPF 96
                b=AS:50
                a=mid:a
                a=rtcp-mux
                m=video %d RTP/AVPF 97
                b=AS:800
                a=mid:v
                a=rtcp-mux""";
        connect(setup, caller(1, bundle.formatted(4000, 4002)), callee(1, bundle.formatted(6000, 6000)));
        PdpContext audio = bearer(1);
        PdpContext video = bearer(2);

        assertThat(passes(video, CALLEE, toCaller(4000))).isTrue();
        assertThat(List.of(audio, video))
                .noneMatch(bearer -> passes(bearer, CALLEE, udp("203.0.113.9", CALLER_HOST, 4002)));
    }

    @ParameterizedTest
    @EnumSource
    void anIceRestartWithAPlaceholderKeepsTheMedia(Setup setup) throws IOException {
        String trickle = """
                m=audio %d UDP/TLS/RTP/SAVPF 111
                c=IN IP4 %s
                b=AS:64
                a=rtcp-mux
                a=ice-ufrag:%s
                a=ice-options:trickle
                a=sendrecv""";
        connect(
                setup,
                caller(1, trickle.formatted(4000, CALLER_HOST, "aaaa")),
                callee(1, trickle.formatted(6000, CALLEE_HOST, "bbbb")));
        PdpContext bearer = bearer(1);

        call.accept(
                call.invite(CALLER, caller(2, trickle.formatted(9, "0.0.0.0", "cccc"))),
                callee(2, trickle.formatted(6000, CALLEE_HOST, "dddd")));

        assertThat(passes(bearer, CALLER, toCallee(6000))).isTrue();
        assertThat(passes(bearer, CALLEE, toCaller(4000))).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void anIpv6AnswerSelectsTheOffersIpv6Alternative(Setup setup) throws IOException {
        connect(
                setup,
                caller(1, CALLER_VOICE, "a=altc:1 IP6 2001:db8:2::20 4100", "a=altc:2 IP4 " + CALLER_HOST + " 4000"),
                sdp("- 9 1", "2001:db8:1::10", CALLEE_VOICE));

        assertThat(passes(bearer(1), CALLEE, udp("2001:db8:1::10", "2001:db8:2::20", 4100)))
                .isTrue();
        assertThat(session().path("warnings")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void audioAndVideoShareASessionLevelBandwidth(Setup setup) throws IOException {
        String media = "b=AS:380\nm=audio %d RTP/AVP 0\nm=video %d RTP/AVP 97";
        connect(setup, caller(1, media.formatted(4000, 4002)), callee(1, media.formatted(6000, 6002)));

        expectClassA(bearer(1, 2), 380_000 + 19_000);
    }

    @ParameterizedTest
    @EnumSource
    void tiasCountsTheHeadersOfShortPackets(Setup setup) throws IOException {
        String media = "m=audio %d RTP/AVP 8\nb=TIAS:64000\na=ptime:10";
        connect(setup, caller(1, media.formatted(4000)), callee(1, media.formatted(6000)));

        expectClassA(bearer(1), 64_000 + 100 * 320 + 4_800);
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatTurnsIntoAFaxAndBackStaysInClassA(Setup setup) throws IOException {
        String voice = "m=audio %d RTP/AVP 8\nb=AS:80";
        String fax = "m=image %d udptl t38\na=T38MaxBitRate:14400\na=T38FaxUdpEC:t38UDPRedundancy";
        connect(setup, caller(1, voice.formatted(4000)), callee(1, voice.formatted(6000)));
        PdpContext bearer = bearer(1);

        call.accept(call.invite(CALLEE, callee(2, fax.formatted(6010))), caller(2, fax.formatted(4000)));

        assertThat(passes(bearer, CALLER, toCallee(6010))).isTrue();
        assertThat(passes(bearer, CALLEE, toCaller(4000))).isTrue();
        assertThat(passes(bearer, CALLER, toCallee(6000))).isFalse();
        expectClassA(bearer, 64_000);

        call.accept(call.invite(CALLEE, callee(3, voice.formatted(6000))), caller(3, voice.formatted(4000)));

        assertThat(passes(bearer, CALLER, toCallee(6000))).isTrue();
    }

    private int dial(Setup setup, String offer) throws IOException {
        ue = setup.ue;
        call = switch (setup) {
            case REST_CALLER, REST_CALLEE -> new RestSignaling(adapter, ue, false);
            case LABELED_REST_CALLER, LABELED_REST_CALLEE -> new RestSignaling(adapter, ue, true);
            case KAMAILIO_CALLER, KAMAILIO_CALLEE -> new SipSignaling(kamailio, ue);
        };
        return call.invite(CALLER, offer);
    }

    private void connect(Setup setup, String offer, String answer) throws IOException {
        int invite = dial(setup, offer);
        call.accept(invite, answer);
    }

    private JsonNode session() {
        return get(path(call.callId()));
    }

    private PdpContext bearer(int... components) {
        return ggsn.activate(List.of(PcscfClient.binding(session(), components)))
                .join();
    }

    /** What the bearer does with a packet, once the GGSN has all that Sluice knows. */
    private boolean passes(PdpContext bearer, End sender, Packet packet) {
        JsonNode session = session();
        awaiting().until(() -> GateVerifier.agree(session, bearer));
        return bearer.passes(sender == ue ? Direction.UPLINK : Direction.DOWNLINK, packet);
    }

    private static void expectClassA(PdpContext bearer, long bitRate) {
        assertThat(bearer.authorization().directions()).hasSize(2).allSatisfy(direction -> {
            assertThat(direction.qosClass()).isEqualTo(QosClass.A);
            assertThat(direction.bitRate()).isEqualTo(bitRate);
        });
    }

    private static Packet toCallee(int port) {
        return udp(CALLER_HOST, CALLEE_HOST, port);
    }

    private static Packet toCaller(int port) {
        return udp(CALLEE_HOST, CALLER_HOST, port);
    }

    private static Packet udp(String source, String destination, int port) {
        return Packet.udp(source, EPHEMERAL_PORT, destination, port);
    }

    private static String caller(int version, String... lines) {
        return sdp("- 5 " + version, CALLER_HOST, lines);
    }

    private static String callee(int version, String... lines) {
        return sdp("- 9 " + version, CALLEE_HOST, lines);
    }

    private static String sdp(String origin, String host, String... lines) {
        String address = (host.contains(":") ? "IN IP6 " : "IN IP4 ") + host;
        return String.join(
                "\n", "v=0", "o=" + origin + " " + address, "s=-", "c=" + address, "t=0 0", String.join("\n", lines));
    }
}
