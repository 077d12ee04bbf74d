package io.sluice.ggsn;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage.Close;
import io.sluice.testing.CopsHex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The GGSN runs on a caller's event loop here, because stopping its own would close any socket that it forgot. */
class GgsnCloseTest extends GgsnFixture {
    private static final String CC_SHUTTING_DOWN = "1008800900000010" + "00080801000b0000";

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());

    @AfterEach
    void stopLoop() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }

    @Test
    void closingTheGgsnClosesItsSocket() {
        builder.eventLoopGroup(loop);
        connect();

        ggsn.close();

        assertThat(connection.expect(Close.class).error()).isEqualTo(ErrorCode.SHUTTING_DOWN);
        connection.awaitClosed();
    }

    @Test
    void closeReturnsOnlyOnceItsCcIsInTheCapture(@TempDir Path directory) throws IOException {
        Path file = directory.resolve("go.pcap");
        builder.eventLoopGroup(loop).capture(file);
        connect();

        ggsn.close();

        assertThat(CopsHex.of(Files.readAllBytes(file))).contains(CC_SHUTTING_DOWN);
    }

    @Test
    void closingIsNotFinishedUntilTheChannelHasLeftTheEventLoop() {
        GgsnEventLoop thread = new GgsnEventLoop(loop.next());
        Pep pep = new Pep(builder.settings(), thread, null);
        thread.eventLoop().submit(() -> {
            pep.client(SampleCall.PDF).connect(new CompletableFuture<>());
            return null;
        });
        connection = pdf.nextConnection().open();

        // Netty removes a closed channel in a later task, so a close that waits for it cannot be done yet.
        CompletableFuture<Boolean> waited = thread.call(result -> {
            CompletableFuture<Void> closed = pep.close();
            boolean pending = !closed.isDone();
            closed.thenRun(() -> result.complete(pending));
        });

        assertThat(waited.join()).isTrue();
    }
}
