package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.TCP;
import static io.sluice.gateway.bearer.Policies.UDP;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.both;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.filter;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.QosClass;
import java.util.List;
import org.junit.jupiter.api.Test;

class SilenceWatcherTest {

    private static final Gate UP = new Gate(filter(UDP, UE, CORE, PortRange.of(FAR_PORT)), true);
    private static final Gate DOWN = new Gate(filter(UDP, CORE, UE, PortRange.of(UE_PORT)), true);

    @Test
    void onlyUdpThatIsOpenBothWaysIsExpectedToCarryPackets() {
        Gate rtcpDown = new Gate(filter(UDP, CORE, UE, PortRange.of(UE_PORT + 1)), true);
        Authorization oneWay = new Authorization(List.of(
                new DirectionPolicy(Direction.UPLINK, QosClass.B, 1, List.of(UP)),
                new DirectionPolicy(Direction.DOWNLINK, QosClass.B, 1, List.of(DOWN, rtcpDown))));

        assertThat(SilenceWatcher.isTalking(call(UE, CORE, true))).isTrue();
        assertThat(List.of(
                        call(UE, CORE, false),
                        both(QosClass.A, 1, UP, new Gate(DOWN.filter(), false)),
                        both(
                                QosClass.A,
                                1,
                                new Gate(filter(TCP, UE, CORE, PortRange.of(FAR_PORT)), true),
                                new Gate(filter(TCP, CORE, UE, PortRange.ANY), true)),
                        oneWay))
                .noneMatch(SilenceWatcher::isTalking);
    }
}
