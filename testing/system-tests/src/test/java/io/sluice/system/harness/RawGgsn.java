package io.sluice.system.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.util.NetUtil;
import io.sluice.go.Binding;
import io.sluice.go.Capabilities;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.List;
import javax.net.ssl.SSLContext;

/** A GGSN that sends exactly what a test tells it to, over a real socket. */
public final class RawGgsn implements AutoCloseable {
    public static final Capabilities UNLIMITED = new Capabilities(0, 0, 0, "test GGSN", Capabilities.ANY_MESSAGE_SIZE);
    public static final Charging CHARGING =
            new Charging(NetUtil.createInetAddressFromIpAddressString("192.0.2.77"), Octets.ofHex("0000a1b2"));
    private static final Handle CONFIGURATION = Handle.of(0);

    private Socket socket;
    private DataInputStream in;

    public RawGgsn(InetSocketAddress pdf) {
        try {
            socket = new Socket(pdf.getAddress(), pdf.getPort());
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(60_000);
            in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** OPN and CAT, as a GGSN that holds no decisions. */
    public RawGgsn open(String pepId) {
        send(new GoMessage.Open(GoMessage.CLIENT_TYPE, pepId, null, false));
        expect(GoMessage.Accept.class);
        return this;
    }

    /** OPN with LastPDPAddr, CAT and SSQ. */
    public RawGgsn reopen(String pepId) {
        send(new GoMessage.Open(
                GoMessage.CLIENT_TYPE, pepId, (InetSocketAddress) socket.getRemoteSocketAddress(), false));
        expect(GoMessage.Accept.class);
        assertThat(receive()).isEqualTo(new GoMessage.SynchronizeRequest(null));
        return this;
    }

    /** Continues the connection inside TLS. */
    public void startTls(SSLContext tls) throws IOException {
        socket = tls.getSocketFactory().createSocket(socket, null, socket.getPort(), true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    public Decision.Provision negotiate(Capabilities capabilities) {
        send(new GoMessage.CapabilityRequest(CONFIGURATION, capabilities));
        Decision.Provision provision =
                (Decision.Provision) expect(GoMessage.DecisionMessage.class).decision();
        send(new GoMessage.Report(CONFIGURATION, true, null, null));
        return provision;
    }

    /** Sends a REQ and returns its decision, without reporting. */
    public Decision ask(int handle, Binding... bindings) {
        send(new GoMessage.AuthorizationRequest(Handle.of(handle), List.of(bindings)));
        GoMessage.DecisionMessage answer = expect(GoMessage.DecisionMessage.class);
        assertThat(answer.handle()).isEqualTo(Handle.of(handle));
        assertThat(answer.solicited()).as("solicited: " + answer).isTrue();
        return answer.decision();
    }

    /** A REQ that is authorized, and its success report. */
    public Decision.Authorize activate(int handle, Binding... bindings) {
        Decision decision = ask(handle, bindings);
        assertThat(decision).isInstanceOf(Decision.Authorize.class);
        send(new GoMessage.Report(Handle.of(handle), true, CHARGING, null));
        return (Decision.Authorize) decision;
    }

    /** The next message, an unsolicited decision of this kind, which is not reported on. */
    public <T extends Decision> T receive(int handle, Class<T> kind) {
        GoMessage.DecisionMessage pushed = expect(GoMessage.DecisionMessage.class);
        assertThat(pushed.handle()).as("the handle of " + pushed).isEqualTo(Handle.of(handle));
        assertThat(pushed.solicited()).isFalse();
        assertThat(pushed.decision()).isInstanceOf(kind);
        return kind.cast(pushed.decision());
    }

    /** Receives an unsolicited decision of this kind, and reports success. */
    public <T extends Decision> T enforce(int handle, Class<T> kind) {
        T decision = receive(handle, kind);
        report(handle, true);
        return decision;
    }

    public void report(int handle, boolean success) {
        send(new GoMessage.Report(Handle.of(handle), success, null, null));
    }

    public void delete(int handle) {
        send(new GoMessage.Delete(Handle.of(handle), DeleteReason.TEAR));
    }

    /** Checks that the PDF has sent nothing more: a keep-alive is sent, and its echo must be the next message. */
    public void expectNothing() {
        send(new GoMessage.KeepAlive());
        assertThat(receive()).isEqualTo(new GoMessage.KeepAlive());
    }

    /** A CC, and then the end of the stream. */
    public GoMessage.Close expectClose(ErrorCode error) {
        GoMessage.Close close = expect(GoMessage.Close.class);
        assertThat(close.error()).isEqualTo(error);
        assertThatThrownBy(this::receive)
                .isInstanceOf(UncheckedIOException.class)
                .cause()
                .isNotInstanceOf(SocketTimeoutException.class);
        return close;
    }

    public <T extends GoMessage> T expect(Class<T> kind) {
        GoMessage message = receive();
        assertThat(message).isInstanceOf(kind);
        return kind.cast(message);
    }

    public void send(GoMessage message) {
        send(GoCodec.encode(message));
    }

    public void send(byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public GoMessage receive() {
        return GoCodec.decode(receiveBytes());
    }

    public byte[] receiveBytes() {
        try {
            long header = in.readLong();
            byte[] message = ByteBuffer.allocate((int) header).putLong(header).array();
            in.readFully(message, Long.BYTES, message.length - Long.BYTES);
            return message;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
