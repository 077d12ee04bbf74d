package io.sluice.gateway.bearer;

import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.go.Authorization;
import io.sluice.go.FlowId;
import java.net.InetAddress;
import java.util.List;

/** A context as it is in the kernel. */
public record BearerState(
        InetAddress ue,
        String handle,
        String gcid,
        List<FlowId> flows,
        Authorization authorization,
        PacketCounts packets) {}
