package io.sluice.microbenchmarks;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import io.sluice.go.Token;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A voice call's request, and its decision with four gates. */
@State(Scope.Benchmark)
public class CodecBenchmark {
    private static final int UDP = 17;

    private final GoMessage request = new GoMessage.AuthorizationRequest(
            Handle.of(2),
            List.of(new Binding(
                    new Token("pdf.example.net", Octets.of(new byte[32])).toOctets(),
                    List.of(new FlowId(1, 1), new FlowId(1, 2)))));
    private final GoMessage decision = new GoMessage.DecisionMessage(
            Handle.of(2),
            true,
            new Decision.Authorize(
                    List.of("icid-1"),
                    new Authorization(List.of(policy(Direction.UPLINK, 30000), policy(Direction.DOWNLINK, 49170)))));
    private final byte[] requestBytes = GoCodec.encode(request);
    private final byte[] decisionBytes = GoCodec.encode(decision);

    @Benchmark
    public byte[] encodeRequest() {
        return GoCodec.encode(request);
    }

    @Benchmark
    public GoMessage decodeRequest() {
        return GoCodec.decode(requestBytes);
    }

    @Benchmark
    public byte[] encodeDecision() {
        return GoCodec.encode(decision);
    }

    @Benchmark
    public GoMessage decodeDecision() {
        return GoCodec.decode(decisionBytes);
    }

    private static DirectionPolicy policy(Direction direction, int port) {
        Prefix host = new Prefix(requireNonNull(NetUtil.createInetAddressFromIpAddressString("192.0.2.1")), 32);
        List<Gate> gates = IntStream.of(port, port + 1)
                .mapToObj(each -> new Gate(
                        new Filter(UDP, Prefix.any(host.address()), PortRange.ANY, host, PortRange.of(each)), false))
                .toList();
        return new DirectionPolicy(direction, QosClass.A, 43_600, gates);
    }
}
