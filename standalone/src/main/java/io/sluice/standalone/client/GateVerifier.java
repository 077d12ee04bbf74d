package io.sluice.standalone.client;

import io.netty.util.NetUtil;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.FlowId;
import io.sluice.session.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Compares the gates that the adapter shows for a session with those that a GGSN enforces. */
public final class GateVerifier {
    private GateVerifier() {}

    /**
     * Whether a PDP context enforces exactly the filters and gates that the adapter shows for the context's flows. The
     * context must carry only this session.
     */
    public static boolean agree(JsonNode session, PdpContext context) {
        List<FlowId> carried = context.bindings().get(0).flows();
        Map<String, Boolean> shown = new HashMap<>();
        for (JsonNode component : session.path("components")) {
            for (JsonNode flow : component.path("flows")) {
                if (carried.contains(new FlowId(
                        component.path("number").asInt(), flow.path("number").asInt()))) {
                    for (Direction direction : Direction.values()) {
                        flow.path(Labels.of(direction))
                                .path("filters")
                                .forEach(filter -> shown.merge(
                                        gateKey(
                                                direction,
                                                filter.path("destination").asString(),
                                                filter.path("port").asInt(0)),
                                        filter.path("gate").asString().equals("open"),
                                        Boolean::logicalOr));
                    }
                }
            }
        }
        Map<String, Boolean> enforced = new HashMap<>();
        for (DirectionPolicy policy : context.authorization().directions()) {
            policy.gates()
                    .forEach(gate -> enforced.merge(
                            gateKey(
                                    policy.direction(),
                                    NetUtil.toAddressString(
                                            gate.filter().destination().address()),
                                    gate.filter().destinationPorts().min()),
                            gate.open(),
                            Boolean::logicalOr));
        }
        return shown.equals(enforced);
    }

    private static String gateKey(Direction direction, String address, int port) {
        return direction + " " + NetUtil.bytesToIpAddress(NetUtil.createByteArrayFromIpAddressString(address)) + " "
                + port;
    }
}
