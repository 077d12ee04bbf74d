package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The GPRS half of a UE, which knows of Sluice only what SIP has told it. */
final class EmulatedUe {
    private final Ggsn ggsn;
    private final AudioEndpoint media;
    private String token = "";
    private @Nullable PdpContext context;

    EmulatedUe(Ggsn ggsn, AudioEndpoint media) {
        this.ggsn = ggsn;
        this.media = media;
    }

    String token() {
        return token;
    }

    void keepToken(String message) {
        token = KamailioFixture.header(message, KamailioFixture.TOKEN);
    }

    void activate(String message) {
        keepToken(message);
        activate();
    }

    void activate() {
        context = ggsn.activate(List.of(new Binding(Octets.ofHex(token), List.of(new FlowId(1, 1), new FlowId(1, 2)))))
                .join();
    }

    PdpContext bearer() {
        return Objects.requireNonNull(context);
    }

    /** Waits until packets pass in exactly these directions. */
    void awaitPassing(AudioEndpoint peer, Direction... directions) {
        awaiting().untilAsserted(() -> assertThat(passing(peer)).containsExactlyInAnyOrder(directions));
        assertThat(bearer().isActive()).isTrue();
    }

    List<Direction> passing(AudioEndpoint peer) {
        return Stream.of(UPLINK, DOWNLINK)
                .filter(direction -> bearer().passes(direction, direction == UPLINK ? media.to(peer) : peer.to(media)))
                .toList();
    }

    void awaitRevocation() {
        assertThat(bearer().whenEnded()).succeedsWithin(Duration.ofSeconds(60)).isEqualTo(Ending.REVOKED);
    }
}
