package io.sluice.gateway.rest;

import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.http.HttpStatus;

/** Reads the bodies of requests within limits of size and time. Only a few large ones are in memory at once. */
final class BoundedBodies {

    private static final int MAX_BYTES = 1 << 20;

    /** An ordinary call's body is a tenth of this. */
    private static final int LARGE_BYTES = 16 << 10;

    private static final int MOST_LARGE_AT_ONCE = 4;
    private static final Duration WAIT_FOR_ROOM = Duration.ofMillis(500);
    private static final Duration BODY_TIME = Duration.ofSeconds(10);

    private final Semaphore room = new Semaphore(MOST_LARGE_AT_ONCE);

    <T> T read(HttpServletRequest request, Function<byte[], T> parser) {
        long deadline = System.nanoTime() + BODY_TIME.toNanos();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        if (request.getContentLengthLong() <= MAX_BYTES) {
            if (readUpTo(LARGE_BYTES, request, body, deadline)) {
                return parser.apply(body.toByteArray());
            }
            awaitRoom();
            try {
                if (readUpTo(MAX_BYTES, request, body, deadline)) {
                    return parser.apply(body.toByteArray());
                }
            } finally {
                room.release();
            }
        }
        throw new BadBearerRequestException(
                HttpStatus.CONTENT_TOO_LARGE, "the body is larger than the limit of " + MAX_BYTES + " bytes");
    }

    private void awaitRoom() {
        try {
            if (room.tryAcquire(WAIT_FOR_ROOM.toMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new BadBearerRequestException(
                HttpStatus.TOO_MANY_REQUESTS, "the gateway is already reading " + MOST_LARGE_AT_ONCE + " large bodies");
    }

    /** Returns whether the body ended. The server's timeout is for each read, so a body that trickles needs the deadline. */
    private static boolean readUpTo(int limit, HttpServletRequest request, ByteArrayOutputStream body, long deadline) {
        byte[] chunk = new byte[4096];
        try {
            InputStream in = request.getInputStream();
            while (body.size() <= limit) {
                int count = in.read(chunk);
                if (count < 0) {
                    return true;
                }
                if (System.nanoTime() - deadline > 0) {
                    throw new BadBearerRequestException(
                            HttpStatus.REQUEST_TIMEOUT,
                            "the body took more than " + BODY_TIME.toSeconds() + " s to arrive");
                }
                body.write(chunk, 0, count);
            }
            return false;
        } catch (IOException e) {
            throw new BadBearerRequestException("the body did not arrive whole");
        }
    }
}
