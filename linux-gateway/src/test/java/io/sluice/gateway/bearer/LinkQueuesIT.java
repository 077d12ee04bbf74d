package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.with;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.gateway.link.LinkQueues;
import io.sluice.gateway.ruleset.LinkQueue;
import io.sluice.go.QosClass;
import io.sluice.testing.Checkout;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which queue each packet waits in, and whose queues the gateway touches. The link is {@code core0}. */
class LinkQueuesIT extends KernelFixture {

    private static final String[] LINK = {
        "link.interface=core0",
        "link.uplink=100000000",
        "link.downlink=100000000",
        "unmatched=pass",
        "allow=udp:53,udp:5060"
    };

    @ParameterizedTest
    @CsvSource({
        "A, 64000, 6000, VOICE",
        "A, 1000000, 6000, VIDEO",
        "F, 64000, 6000, DATA",
        "A, 64000, 5060, SIGNALING",
        "A, 64000, 7777, DATA"
    })
    void eachPacketWaitsInTheQueueOfItsKindWhateverItsOwnMark(QosClass qosClass, long rate, int port, LinkQueue queue) {
        start(LINK);
        bearer(UE, with(qosClass, rate, call(UE, CORE, true)));
        nft(
                network.ue,
                "add table ip t\nadd chain ip t out { type filter hook output priority 0; }\nadd rule ip t out ip dscp set ef");
        try (LinkQueues queues = queues(LINK)) {
            start(queues);
            arrivals(network.ue, UE, network.core, CORE, port, 20, 172);
            arrivals(network.core, CORE, network.ue, UE, port == FAR_PORT ? UE_PORT : port, 20, 172);

            assertThat(List.of(sent("core0", queue), sent("ue0", queue))).allMatch(packets -> packets >= 20);
        }
    }

    @Test
    void whatDoesNotComeOverTheLinkIsNotShaped() {
        NetworkNamespace server = network.attach("lan1", "203.0.113.9", "2001:db8:200::9");
        start(LINK);
        try (LinkQueues queues = queues(LINK)) {
            start(queues);

            assertThat(arrivals(server, "203.0.113.9", network.ue, UE, 7777, 20, 172))
                    .isEqualTo(20);
            assertThat(LinkQueue.values()).allMatch(queue -> sent("ue0", queue) == 0);
        }
    }

    @Test
    void itsQueuesComeBackAndCanBeRemovedButAnothersAreReplacedOnlyIfItIsTold() {
        String before = network.router.tc("qdisc show");
        network.router.tc("qdisc add dev core0 root tbf rate 1mbit burst 3000 limit 9000");
        assertThatThrownBy(() -> queues(LINK)).hasMessageContainingAll("core0", "tbf", "link.replace=true");

        try (LinkQueues queues =
                queues("link.interface=core0", "link.uplink=2000000", "link.downlink=2000000", "link.replace=true")) {
            start(queues);
            network.router.tc("qdisc del dev ue0 root");
            eventually(() -> assertThat(network.router.tc("qdisc show"))
                    .contains("htb 51ce: dev core0", "dev ue0 parent 51ce:40"));
        }

        assertThat(network.router.call(LinkQueues::removeAll)).isTrue();
        assertThat(network.router.tc("qdisc show")).isEqualTo(before);
    }

    private LinkQueues queues(String... settings) {
        return network.router.call(() -> new LinkQueues(options(settings)));
    }

    private void start(LinkQueues queues) {
        network.router.call(() -> {
            queues.start(inPlace -> {});
            return queues;
        });
    }

    private long sent(String device, LinkQueue queue) {
        String shown = network.router.run(
                "",
                Checkout.program("tc").toString(),
                "-s",
                "class",
                "show",
                "dev",
                device,
                "classid",
                queue.classId());
        return Long.parseLong(shown.replaceFirst("(?s).*Sent \\d+ bytes (\\d+) pkt.*", "$1"));
    }
}
