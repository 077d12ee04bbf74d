package io.sluice.adapter.rest;

import io.sluice.adapter.negotiation.RefusedException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;

/** Reads a request's body, within the limits on its size and its time. */
final class BodyReader {
    private static final Duration BODY_TIME = Duration.ofSeconds(10);
    private static final int USUAL_BODY = 4096;

    private final int maxBody;
    private final Clock clock;

    BodyReader(int maxBody, Clock clock) {
        this.maxBody = maxBody;
        this.clock = clock;
    }

    byte[] read(HttpServletRequest http) {
        long declared = http.getContentLengthLong();
        if (declared <= maxBody) {
            try {
                byte[] body = readInTime(http.getInputStream(), declared < 0 ? maxBody + 1 : (int) declared);
                if (body.length <= maxBody) {
                    return body;
                }
            } catch (IOException e) {
                throw RefusedException.badRequest("the body did not arrive whole");
            }
        }
        throw new RefusedException(
                RefusedException.Fault.TOO_LARGE, "the body is larger than the limit of " + maxBody + " bytes");
    }

    /** The server's timeout is for each read, so without this a body that trickles would hold its thread for ever. */
    private byte[] readInTime(InputStream in, int most) throws IOException {
        long deadline = clock.millis() + BODY_TIME.toMillis();
        byte[] body = new byte[Math.min(most, USUAL_BODY)];
        int length = 0;
        while (length < most) {
            if (length == body.length) {
                body = Arrays.copyOf(body, (int) Math.min(most, 2L * length));
            }
            int count = in.read(body, length, body.length - length);
            if (count < 0) {
                break;
            }
            length += count;
            if (length < most && clock.millis() > deadline) {
                throw new RefusedException(
                        RefusedException.Fault.TOO_SLOW,
                        "the body took more than " + BODY_TIME.toSeconds() + " s to arrive");
            }
        }
        return length == body.length ? body : Arrays.copyOf(body, length);
    }
}
