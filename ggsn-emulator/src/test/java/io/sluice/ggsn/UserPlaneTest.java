package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.DOWNLINK_RTP;
import static io.sluice.ggsn.SampleCall.FROM_UE;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.TO_UE;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.ip;
import static io.sluice.ggsn.SampleCall.udpTo;
import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.go.Authorization;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class UserPlaneTest extends GgsnFixture {
    private static final Packet SIP_TO_UE = Packet.udp("198.51.100.1", 5060, "192.0.2.1", 5060);

    @BeforeEach
    void connectWithLocalPolicy() {
        builder.acceptWithoutBindings(TrafficClass.INTERACTIVE_1, new BitRates(64_000, 64_000));
        connect();
    }

    @Test
    void anUplinkPacketThatMatchesAnOpenGatePasses() {
        assertThat(activeContext(OPEN).passes(UPLINK, FROM_UE)).isTrue();
    }

    static Stream<Arguments> anUplinkPacketThatMatchesNoFilterIsDiscarded() {
        return Stream.of(
                argumentSet("another port", Packet.udp("192.0.2.1", 49170, "198.51.100.9", 30001)),
                argumentSet("another address", Packet.udp("192.0.2.1", 49170, "198.51.100.8", 30000)),
                argumentSet("another protocol", Packet.tcp("192.0.2.1", 49170, "198.51.100.9", 30000)),
                argumentSet("one that only the downlink filter matches", TO_UE));
    }

    @ParameterizedTest
    @MethodSource
    void anUplinkPacketThatMatchesNoFilterIsDiscarded(Packet packet) {
        assertThat(activeContext(OPEN).passes(UPLINK, packet)).isFalse();
    }

    @Test
    void sourcePrefixesAndPortRangesAreMatchedOnIpv6() {
        Filter filter = new Filter(
                17,
                new Prefix(ip("2001:db8:1::"), 64),
                new PortRange(1000, 2000),
                new Prefix(ip("2001:db8:2::9"), 128),
                new PortRange(30000, 30001));
        PdpContext voice = activeContext(new Authorization(
                List.of(new DirectionPolicy(UPLINK, QosClass.B, 41_000, List.of(new Gate(filter, true))))));

        assertThat(voice.passes(UPLINK, Packet.udp("2001:db8:1::77", 2000, "2001:db8:2::9", 30001)))
                .isTrue();
        assertThat(voice.passes(UPLINK, Packet.udp("2001:db8:1:1::77", 2000, "2001:db8:2::9", 30001)))
                .isFalse();
        assertThat(voice.passes(UPLINK, Packet.udp("2001:db8:1::77", 2001, "2001:db8:2::9", 30001)))
                .isFalse();
        assertThat(voice.passes(DOWNLINK, Packet.udp("2001:db8:1::77", 2000, "2001:db8:2::9", 30001)))
                .isFalse();
        assertThat(voice.negotiatedQos()).isEqualTo(UmtsQos.of(TrafficClass.STREAMING, 41_000, 0));
    }

    @Test
    void theTftOfAPolicyControlledContextIsIgnored() {
        PdpContext voice = authorized(ggsn.activate(VOICE, null, List.of(udpTo("192.0.2.1", 5060))), OPEN);

        assertThat(voice.passes(DOWNLINK, SIP_TO_UE)).isFalse();
        assertThat(ggsn.routeDownlink(SIP_TO_UE)).isEmpty();
    }

    @Test
    void aDownlinkPacketIsTriedAgainstThePdfsFiltersThenTftsThenTheContextWithNeither() {
        PdpContext voice = activeContext(OPEN);
        PdpContext signaling = ggsn.activate(List.of(), null, List.of(udpTo("192.0.2.1", 5060), DOWNLINK_RTP))
                .join();
        Packet web = Packet.tcp("203.0.113.5", 443, "192.0.2.1", 40000);
        assertThat(ggsn.routeDownlink(web)).isEmpty();
        PdpContext general = ggsn.activate(List.of()).join();

        assertThat(ggsn.routeDownlink(TO_UE)).contains(voice);
        assertThat(ggsn.routeDownlink(SIP_TO_UE)).contains(signaling);
        assertThat(ggsn.routeDownlink(web)).contains(general);
    }

    @Test
    void aDownlinkPacketAtAClosedGateIsDiscardedThoughATftMatchesIt() {
        activeContext(CLOSED);
        ggsn.activate(List.of(), null, List.of(DOWNLINK_RTP)).join();

        assertThat(ggsn.routeDownlink(TO_UE)).isEmpty();
    }
}
