package io.sluice.go;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.sluice.testing.CopsHex;
import io.sluice.testing.SelfSignedCertificate;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StartTlsTest {
    private static final GoMessage OPEN = new GoMessage.Open(0, "ggsn1", null, true);
    private static final GoMessage ACCEPT = new GoMessage.Accept(0, 30, true);

    private static SslContext server;
    private static SslContext client;

    private final EmbeddedEndpoint pdf = new EmbeddedEndpoint();
    private final EmbeddedEndpoint ggsn = new EmbeddedEndpoint();

    @BeforeAll
    static void makeCertificate() throws IOException {
        SelfSignedCertificate identity = SelfSignedCertificate.of("pdf");
        server = SslContextBuilder.forServer(identity.key(), identity.certificate())
                .startTls(true)
                .build();
        client = SslContextBuilder.forClient()
                .trustManager(identity.certificate())
                .build();
    }

    @BeforeEach
    void letThePdfAnswerAnOpenWithTls() {
        String codec = pdf.channel.pipeline().context(pdf.codec).name();
        pdf.channel.pipeline().addAfter(codec, null, new SimpleChannelInboundHandler<GoMessage.Open>() {
            @Override
            protected void channelRead0(ChannelHandlerContext ctx, GoMessage.Open open) {
                ctx.pipeline().addFirst(server.newHandler(ctx.alloc()));
                ctx.writeAndFlush(ACCEPT);
            }
        });
    }

    @Test
    void theIntegrityTlsObjectEndsOpenAndAccept() {
        assertThat(CopsHex.of(GoCodec.encode(OPEN)))
                .isEqualTo("100600000000001c000c0b016767736e310000000008100200000001");
        assertThat(CopsHex.of(GoCodec.encode(ACCEPT))).isEqualTo("100700000000001800080a010000001e0008100200000001");
    }

    @Test
    void afterTheAcceptEverythingTravelsInsideTls() {
        pdf.receive(ggsn.send(OPEN));
        assertThat(ggsn.receive(pdf.send())).containsExactly(ACCEPT);

        pdf.receive(clientHello());

        finishHandshakeAndRequest(pdf.send());
    }

    @Test
    void aHandshakeReadTogetherWithTheOpenIsNotSwallowed() {
        assertThat(pdf.receive(ggsn.send(OPEN), clientHello())).isEmpty();

        byte[] answer = pdf.send();
        byte[] accept = GoCodec.encode(ACCEPT);
        assertThat(answer).startsWith(accept);
        finishHandshakeAndRequest(Arrays.copyOfRange(answer, accept.length, answer.length));
    }

    @Test
    void aPlainMessageAfterStartTlsIsError15AtThePdf() {
        GoException fault = pdf.expectError(ggsn.send(OPEN, SampleMessages.REQUEST));

        assertThat(fault.error()).isEqualTo(ErrorCode.AUTHENTICATION_REQUIRED);
        assertThat(fault).hasMessageContaining("TLS");
    }

    @Test
    void aPlainMessageAfterStartTlsIsError15AtTheGgsn() {
        GoMessage revoke = SampleMessages.unsolicited(new Decision.Revoke());

        List<Object> received = ggsn.receive(GoCodec.encode(ACCEPT), GoCodec.encode(revoke));

        assertThat(received).hasSize(2).startsWith(ACCEPT);
        GoException fault = (GoException) received.get(1);
        assertThat(fault.error()).isEqualTo(ErrorCode.AUTHENTICATION_REQUIRED);
        assertThat(fault).hasMessageContaining("TLS");
    }

    private byte[] clientHello() {
        ggsn.channel.pipeline().addFirst(client.newHandler(ggsn.channel.alloc(), "pdf", 3288));
        return ggsn.send();
    }

    private void finishHandshakeAndRequest(byte[] serverHello) {
        assertThat(ggsn.receive(serverHello)).isEmpty();
        byte[] wire = ggsn.send(SampleMessages.REQUEST);

        assertThat(CopsHex.of(wire)).doesNotContainIgnoringCase(SampleMessages.TOKEN.hex());
        assertThat(pdf.receive(wire)).containsExactly(SampleMessages.REQUEST);
    }
}
