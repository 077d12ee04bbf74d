package io.sluice.go;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Parses a frame. It reads the base COPS messages itself, and delegates those that carry PIB rows. */
final class MessageReader {
    private final Frame frame;
    private @Nullable Handle handle;
    private int unknownObject = -1;

    private MessageReader(Frame frame) {
        this.frame = frame;
    }

    static GoMessage read(Frame frame) {
        MessageReader reader = new MessageReader(frame);
        Handle affected = null;
        try {
            reader.scanObjects();
            affected = reader.requestState();
            // COPS has no error that answers a report, and to drop one would lose its outcome.
            if (reader.unknownObject >= 0 && frame.operation() != Operation.REPORT) {
                throw Cops.unknownObject(reader.unknownObject);
            }
            return reader.message();
        } catch (GoException e) {
            throw e.in(frame, affected);
        }
    }

    /** Checks that the objects fill the frame, and notes the handle and the first unknown object. */
    private void scanObjects() {
        for (ObjectCursor object = frame.objects(); object.advance(); ) {
            if (object.kind() == Cops.HANDLE) {
                if (handle != null) {
                    throw GoException.malformed("there is more than one Handle object");
                }
                handle = new Handle(new Octets(object.copyBody()));
            } else if (unknownObject < 0 && !Cops.isDefined(object.kind())) {
                unknownObject = object.kind();
            }
        }
    }

    /**
     * The one handle that a fault in the rest of the message would affect, or null if a fault would end the connection.
     */
    private @Nullable Handle requestState() {
        return switch (frame.operation()) {
            case REQUEST, DECISION, REPORT, DELETE -> {
                requireGo();
                yield handle();
            }
            case SYNCHRONIZE_REQUEST, SYNCHRONIZE_COMPLETE -> {
                requireGo();
                yield null;
            }
            default -> null;
        };
    }

    private GoMessage message() {
        return switch (frame.operation()) {
            case REQUEST -> RequestReader.read(handle(), frame);
            case DECISION -> new GoMessage.DecisionMessage(handle(), frame.solicited(), DecisionReader.read(frame));
            case REPORT -> ReportReader.read(handle(), frame);
            case DELETE -> delete();
            case SYNCHRONIZE_REQUEST -> new GoMessage.SynchronizeRequest(handle);
            case SYNCHRONIZE_COMPLETE -> new GoMessage.SynchronizeComplete(handle);
            case OPEN -> open();
            case ACCEPT ->
                new GoMessage.Accept(
                        frame.clientType(),
                        frame.require(Cops.KEEP_ALIVE_TIMER, "KATimer").low(),
                        startTls());
            case CLOSE -> close();
            case KEEP_ALIVE -> new GoMessage.KeepAlive();
            case UNKNOWN -> throw GoException.malformed("unknown op code " + (frame.bytes()[1] & 0xFF));
        };
    }

    private GoMessage open() {
        byte[] body = frame.require(Cops.PEP_ID, "PEPID").copyBody();
        int length = body.length;
        while (length > 0 && body[length - 1] == 0) {
            length--;
        }
        try {
            return new GoMessage.Open(
                    frame.clientType(),
                    new String(body, 0, length, US_ASCII),
                    address(Cops.LAST_PDP_IPV4, Cops.LAST_PDP_IPV6),
                    startTls());
        } catch (IllegalArgumentException e) {
            throw GoException.malformed(String.valueOf(e.getMessage()));
        }
    }

    private GoMessage delete() {
        ObjectCursor reason = frame.require(Cops.REASON, "Reason");
        return new GoMessage.Delete(handle(), DeleteReason.of(reason.high()), reason.low());
    }

    private GoMessage close() {
        ObjectCursor error = frame.require(Cops.ERROR, "Error");
        return new GoMessage.Close(
                frame.clientType(),
                ErrorCode.of(error.high()),
                error.low(),
                address(Cops.REDIRECT_IPV4, Cops.REDIRECT_IPV6));
    }

    private boolean startTls() {
        ObjectCursor tls = frame.find(Cops.INTEGRITY_TLS);
        if (tls != null && frame.clientType() != GoMessage.SECURITY_CLIENT_TYPE) { // RFC 4261 4.1
            throw GoException.malformed("only client type 0 may carry Integrity-TLS");
        }
        return tls != null && (tls.low() & Cops.START_TLS) != 0;
    }

    private @Nullable InetSocketAddress address(int ipv4Kind, int ipv6Kind) {
        ObjectCursor ipv4 = frame.find(ipv4Kind);
        if (ipv4 != null) {
            return ipv4.socketAddress(4);
        }
        ObjectCursor ipv6 = frame.find(ipv6Kind);
        return ipv6 == null ? null : ipv6.socketAddress(16);
    }

    private Handle handle() {
        if (handle == null || handle.value().length() == 0) {
            throw Frame.missing("Handle");
        }
        return handle;
    }

    private void requireGo() {
        if (frame.clientType() != GoMessage.CLIENT_TYPE) {
            throw new GoException(
                    ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, "client type " + frame.clientType() + " is not Go's");
        }
    }
}
