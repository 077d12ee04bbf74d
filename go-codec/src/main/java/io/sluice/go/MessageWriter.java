package io.sluice.go;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Encodes a message. It writes the base COPS messages itself, and delegates those that carry PIB rows. */
final class MessageWriter {
    private static final int BYTES_PER_GATE = 200;

    private MessageWriter() {}

    /** A buffer size that is enough for most messages of this kind. */
    private static int sizeHint(GoMessage message) {
        if (message instanceof GoMessage.DecisionMessage dec) {
            if (dec.decision() instanceof Decision.Authorize authorize) {
                return 512 + BYTES_PER_GATE * authorize.authorization().gateCount();
            }
            if (dec.decision() instanceof Decision.ChangeGates gates) {
                return 256 + BYTES_PER_GATE * gates.changes().size();
            }
        }
        return message instanceof GoMessage.AuthorizationRequest ? 512 : 256;
    }

    static MessageBuffer write(GoMessage message, UnusedAttributes unused) {
        MessageBuffer output = new MessageBuffer(sizeHint(message));
        ObjectWriter out = new ObjectWriter(output);
        if (message instanceof GoMessage.DecisionMessage dec) {
            out.header(Operation.DECISION, dec.solicited() ? Cops.SOLICITED : 0, dec.handle());
            new DecisionWriter(out, unused).write(dec.decision());
        } else if (message instanceof GoMessage.AuthorizationRequest request) {
            RequestWriter.write(request, out);
        } else if (message instanceof GoMessage.CapabilityRequest request) {
            RequestWriter.write(request, out);
        } else if (message instanceof GoMessage.Report report) {
            ReportWriter.write(report, out);
        } else if (message instanceof GoMessage.UsageReport report) {
            ReportWriter.write(report, out);
        } else if (message instanceof GoMessage.Delete delete) {
            out.header(Operation.DELETE, 0, delete.handle())
                    .object(Cops.REASON, delete.reason().code(), delete.subCode());
        } else if (message instanceof GoMessage.SynchronizeRequest request) {
            out.header(Operation.SYNCHRONIZE_REQUEST, 0, request.handle());
        } else if (message instanceof GoMessage.SynchronizeComplete complete) {
            out.header(Operation.SYNCHRONIZE_COMPLETE, 0, complete.handle());
        } else if (message instanceof GoMessage.Open open) {
            open(open, out);
        } else if (message instanceof GoMessage.Accept accept) {
            out.header(Operation.ACCEPT, accept.clientType(), 0)
                    .object(Cops.KEEP_ALIVE_TIMER, 0, accept.keepAliveSeconds());
            if (accept.startTls()) {
                out.object(Cops.INTEGRITY_TLS, 0, Cops.START_TLS);
            }
        } else if (message instanceof GoMessage.Close close) {
            out.header(Operation.CLOSE, close.clientType(), 0)
                    .object(Cops.ERROR, close.error().code(), close.subCode());
            address(close.redirect(), Cops.REDIRECT_IPV4, Cops.REDIRECT_IPV6, out);
        } else {
            out.header(Operation.KEEP_ALIVE, GoMessage.SECURITY_CLIENT_TYPE, 0); // RFC 2748 3.9
        }
        out.finish();
        return output;
    }

    private static void open(GoMessage.Open open, ObjectWriter out) {
        // RFC 2748 2.2.11: the terminator and the padding are both part of the body.
        byte[] pepId = Arrays.copyOf(
                open.pepId().getBytes(US_ASCII), Cops.padded(open.pepId().length() + 1));
        out.header(Operation.OPEN, open.clientType(), 0).object(Cops.PEP_ID, pepId);
        address(open.lastPdp(), Cops.LAST_PDP_IPV4, Cops.LAST_PDP_IPV6, out);
        if (open.startTls()) {
            out.object(Cops.INTEGRITY_TLS, 0, Cops.START_TLS);
        }
    }

    private static void address(@Nullable InetSocketAddress address, int ipv4Kind, int ipv6Kind, ObjectWriter out) {
        if (address == null) {
            return;
        }
        if (address.isUnresolved()) {
            throw new IllegalArgumentException("COPS carries addresses, not names: " + address);
        }
        byte[] host = address.getAddress().getAddress();
        out.object(
                host.length == 4 ? ipv4Kind : ipv6Kind,
                ByteBuffer.allocate(host.length + 4)
                        .put(host)
                        .putInt(address.getPort())
                        .array());
    }
}
