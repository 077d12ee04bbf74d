package io.sluice.go;

import static net.jqwik.api.Arbitraries.integers;
import static net.jqwik.api.Arbitraries.just;
import static net.jqwik.api.Arbitraries.longs;
import static net.jqwik.api.Arbitraries.oneOf;
import static net.jqwik.api.Arbitraries.strings;
import static net.jqwik.api.Combinators.combine;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Random messages of every kind, over the whole range of each field. */
final class MessageArbitraries {
    private static final Arbitrary<Boolean> FLAG = Arbitraries.of(true, false);
    private static final Arbitrary<Integer> SHORT = integers().between(0, 0xFFFF);
    private static final Arbitrary<Long> WORD = longs().between(0, 0xFFFF_FFFFL);
    private static final Arbitrary<Long> INSTANCE = longs().between(1, 0xFFFF_FFFFL);
    private static final Arbitrary<String> TEXT =
            strings().withCharRange(' ', 'я').ofMaxLength(80);
    private static final Arbitrary<Handle> HANDLE = bytes(1, 9).map(Octets::of).map(Handle::new);
    private static final Arbitrary<InetAddress> ADDRESS = oneOf(address(4), address(16));

    private MessageArbitraries() {}

    static Arbitrary<GoMessage> messages() {
        Arbitrary<InetSocketAddress> pdp =
                combine(ADDRESS, SHORT).as(InetSocketAddress::new).injectNull(0.3);
        Arbitrary<String> pepId =
                strings().withCharRange(' ', '~').ofMinLength(1).ofMaxLength(255);
        Arbitrary<Charging> charging =
                combine(ADDRESS, bytes(0, 8).map(Octets::of)).as(Charging::new);
        return oneOf(List.of(
                combine(SHORT, pepId, pdp, just(false)).as(GoMessage.Open::new),
                combine(just(0), pepId, pdp, FLAG).as(GoMessage.Open::new),
                combine(SHORT, SHORT, just(false)).as(GoMessage.Accept::new),
                combine(SHORT, Arbitraries.of(ErrorCode.class), SHORT, pdp).as(GoMessage.Close::new),
                just(new GoMessage.KeepAlive()),
                HANDLE.injectNull(0.3).map(GoMessage.SynchronizeRequest::new),
                HANDLE.injectNull(0.3).map(GoMessage.SynchronizeComplete::new),
                combine(HANDLE, FLAG, charging.injectNull(0.3), errors().injectNull(0.3), FLAG)
                        .as(GoMessage.Report::new),
                combine(HANDLE, Arbitraries.of(Usage.class)).as(GoMessage.UsageReport::new),
                combine(HANDLE, Arbitraries.of(DeleteReason.class)).as(GoMessage.Delete::new),
                requests(),
                decisions(),
                decisions()));
    }

    static Arbitrary<GoMessage> requests() {
        Arbitrary<Capabilities> capabilities = combine(
                        WORD,
                        WORD,
                        WORD,
                        TEXT,
                        longs().between(64, 0xFFFF_FFFFL),
                        Arbitraries.of(PibClass.class).set())
                .as(Capabilities::new);
        Arbitrary<Binding> binding = combine(
                        bytes(0, 300).map(Octets::of),
                        combine(SHORT, SHORT).as(FlowId::new).list().ofMaxSize(40))
                .as(Binding::new);
        return oneOf(
                combine(HANDLE, capabilities).as(GoMessage.CapabilityRequest::new),
                combine(HANDLE, binding.list().ofMaxSize(4)).as(GoMessage.AuthorizationRequest::new));
    }

    static Arbitrary<GoMessage> decisions() {
        Arbitrary<Installed> before = oneOf(
                Arbitraries.of(Installed.NOTHING, Installed.UNKNOWN),
                authorizations().map(SampleMessages::installed));
        Arbitrary<Decision> authorize =
                combine(before, TEXT.list().ofMaxSize(3), authorizations()).as(Installed::authorize);
        Arbitrary<GateChange> change =
                combine(Arbitraries.of(Direction.class), gates(), INSTANCE).as(GateChange::new);
        Arbitrary<Decision> decision = oneOf(List.of(
                authorize,
                authorize,
                change.list()
                        .ofMinSize(1)
                        .ofMaxSize(6)
                        .uniqueElements(GateChange::filterRow)
                        .map(Decision.ChangeGates::new),
                combine(FLAG, WORD).as(Decision.Provision::new),
                Arbitraries.of(Refusal.class).map(Decision.Refuse::new),
                combine(Arbitraries.of(ErrorCode.class), SHORT).as(Decision.Failure::new),
                Arbitraries.of(new Decision.Revoke(), new Decision.None())));
        return combine(HANDLE, FLAG, decision).as(GoMessage.DecisionMessage::new);
    }

    private static Arbitrary<Authorization> authorizations() {
        return combine(
                        Arbitraries.of(Direction.class),
                        Arbitraries.of(QosClass.class),
                        WORD,
                        gates().list().ofMaxSize(16))
                .as(DirectionPolicy::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(2)
                .uniqueElements(DirectionPolicy::direction)
                .map(Authorization::new);
    }

    private static Arbitrary<Gate> gates() {
        return combine(oneOf(filters(4), filters(16)), FLAG).as(Gate::new);
    }

    private static Arbitrary<Filter> filters(int size) {
        Arbitrary<Prefix> prefix =
                combine(address(size), integers().between(0, 8 * size)).as(Prefix::new);
        Arbitrary<PortRange> ports = combine(SHORT, SHORT).as((a, b) -> new PortRange(Math.min(a, b), Math.max(a, b)));
        return combine(integers().between(0, 255), prefix, ports, prefix, ports).as(Filter::new);
    }

    private static Arbitrary<ProvisioningError> errors() {
        return combine(Arbitraries.of(ProvisioningError.Code.class), SHORT, Arbitraries.of(PibClass.class), INSTANCE)
                .as((code, subCode, type, row) ->
                        new ProvisioningError(code, subCode, code.isGlobal() ? null : type.entryOid() + "." + row));
    }

    private static Arbitrary<InetAddress> address(int size) {
        return bytes(size, size).map(Addresses::of);
    }

    private static Arbitrary<byte[]> bytes(int min, int max) {
        return Arbitraries.bytes().array(byte[].class).ofMinSize(min).ofMaxSize(max);
    }
}
