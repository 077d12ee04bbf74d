package io.sluice.gateway.bearer;

import io.sluice.gateway.ruleset.BearerCounts;
import io.sluice.gateway.ruleset.BearerGates;
import io.sluice.ggsn.ContextSnapshot;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.Octets;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * The bytes of a {@link StoredBearer}. Numbers are big-endian, and every list and string follows its length. Codes are
 * those of the Go PIB. A later release may append fields, which this one skips.
 */
final class JournalFormat {
    private static final List<Direction> DIRECTIONS = List.of(Direction.UPLINK, Direction.DOWNLINK);
    private static final List<QosClass> CLASSES =
            List.of(QosClass.A, QosClass.B, QosClass.C, QosClass.D, QosClass.E, QosClass.F);

    private JournalFormat() {}

    /** Writes all but the context's number, which the journal's own framing has. */
    static void write(StoredBearer bearer, DataOutputStream out) throws IOException {
        out.writeUTF(bearer.session());
        writeBytes(bearer.ue().getAddress(), out);
        out.writeShort(bearer.context().bindings().size());
        for (Binding binding : bearer.context().bindings()) {
            writeBytes(binding.token().toByteArray(), out);
            out.writeInt(binding.flows().size());
            for (FlowId flow : binding.flows()) {
                out.writeShort(flow.component());
                out.writeShort(flow.flow());
            }
        }
        List<DirectionPolicy> directions = bearer.context().authorization().directions();
        out.writeByte(directions.size());
        for (DirectionPolicy policy : directions) {
            out.writeByte(DIRECTIONS.indexOf(policy.direction()) + 1);
            out.writeByte(CLASSES.indexOf(policy.qosClass()) + 1);
            out.writeLong(policy.bitRate());
            out.writeInt(policy.gates().size());
            for (Gate gate : policy.gates()) {
                out.writeBoolean(gate.open());
                out.writeByte(gate.filter().protocol());
                writeEnd(gate.filter().source(), gate.filter().sourcePorts(), out);
                writeEnd(gate.filter().destination(), gate.filter().destinationPorts(), out);
            }
        }
        // 0.2.0 ends here.
        out.writeUTF(bearer.gcid());
        out.writeBoolean(bearer.silent());
        out.writeInt(bearer.counters().slot());
        writeCounts(bearer.counters().earlier(), out);
        writeCounts(bearer.counters().lastRead(), out);
    }

    static StoredBearer read(long number, DataInputStream in) throws IOException {
        String session = in.readUTF();
        InetAddress ue = readAddress(in);
        List<Binding> bindings = new ArrayList<>();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            Octets token = Octets.of(in.readNBytes(in.readUnsignedShort()));
            List<FlowId> flows = new ArrayList<>();
            for (int flowsLeft = in.readInt(); flowsLeft > 0; flowsLeft--) {
                flows.add(new FlowId(in.readUnsignedShort(), in.readUnsignedShort()));
            }
            bindings.add(new Binding(token, flows));
        }
        List<DirectionPolicy> directions = new ArrayList<>();
        for (int left = in.readByte(); left > 0; left--) {
            directions.add(new DirectionPolicy(
                    DIRECTIONS.get(in.readByte() - 1), CLASSES.get(in.readByte() - 1), in.readLong(), readGates(in)));
        }
        ContextSnapshot context = new ContextSnapshot(number, bindings, new Authorization(directions));
        return in.available() == 0
                ? new StoredBearer(session, ue, context)
                : new StoredBearer(
                        session,
                        ue,
                        context,
                        in.readUTF(),
                        in.readBoolean(),
                        new BearerGates.CounterState(in.readInt(), readCounts(in), readCounts(in)));
    }

    private static void writeCounts(BearerCounts counts, DataOutputStream out) throws IOException {
        out.writeBoolean(!counts.equals(BearerCounts.NONE));
        if (!counts.equals(BearerCounts.NONE)) {
            for (BearerCounts.Counters each : List.of(counts.uplink(), counts.downlink())) {
                for (long count :
                        new long[] {each.packets(), each.bytes(), each.gated(), each.excessPackets(), each.excessBytes()
                        }) {
                    out.writeLong(count);
                }
            }
        }
    }

    private static BearerCounts readCounts(DataInputStream in) throws IOException {
        return in.readBoolean() ? new BearerCounts(readCounters(in), readCounters(in)) : BearerCounts.NONE;
    }

    private static BearerCounts.Counters readCounters(DataInputStream in) throws IOException {
        return new BearerCounts.Counters(in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong());
    }

    private static List<Gate> readGates(DataInputStream in) throws IOException {
        List<Gate> gates = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            boolean open = in.readBoolean();
            gates.add(new Gate(
                    new Filter(in.readUnsignedByte(), readPrefix(in), readPorts(in), readPrefix(in), readPorts(in)),
                    open));
        }
        return gates;
    }

    private static void writeEnd(Prefix prefix, PortRange ports, DataOutputStream out) throws IOException {
        writeBytes(prefix.address().getAddress(), out);
        out.writeByte(prefix.length());
        out.writeShort(ports.min());
        out.writeShort(ports.max());
    }

    private static Prefix readPrefix(DataInputStream in) throws IOException {
        Prefix prefix = new Prefix(readAddress(in), in.readUnsignedByte());
        return prefix.length() == 0 ? Prefix.any(prefix.address()) : prefix;
    }

    private static PortRange readPorts(DataInputStream in) throws IOException {
        PortRange ports = new PortRange(in.readUnsignedShort(), in.readUnsignedShort());
        return ports.equals(PortRange.ANY) ? PortRange.ANY : ports;
    }

    private static InetAddress readAddress(DataInputStream in) throws IOException {
        byte[] bytes = in.readNBytes(in.readUnsignedShort());
        // InetAddress.getByAddress would turn an IPv4-mapped address into an IPv4 one.
        return bytes.length == 4 ? InetAddress.getByAddress(bytes) : Inet6Address.getByAddress(null, bytes, -1);
    }

    private static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
        out.writeShort(bytes.length);
        out.write(bytes);
    }
}
