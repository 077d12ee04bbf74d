package io.sluice.gateway.rest;

import io.netty.util.NetUtil;
import io.sluice.gateway.bearer.BearerState;
import io.sluice.gateway.bearer.EnforcementPoint;
import io.sluice.gateway.bearer.SessionBearers;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** {@code /v1/bearers/{id}}. */
@RestController
@RequestMapping("/v1/bearers/{id}")
public class BearerController {
    static final int MAX_BODY_BYTES = 1 << 20;

    private static final Pattern ID = Pattern.compile("[A-Za-z0-9._~@:+=-]{1,200}");
    private static final Duration BODY_TIME = Duration.ofSeconds(10);

    private final SessionBearers sessions;

    BearerController(EnforcementPoint gateway) {
        this.sessions = gateway.sessions();
    }

    @PostMapping
    ResponseEntity<ContextsView> update(@PathVariable String id, HttpServletRequest request) {
        requireId(id);
        // The body comes first: to find a parameter, the server would take a body of curl's default type for a form.
        byte[] body = body(request);
        sessions.update(id, ue(request.getParameter("ue")), SessionBodyReader.read(body));
        return json(id, sessions.states(id));
    }

    @GetMapping
    ResponseEntity<ContextsView> show(@PathVariable String id) {
        requireId(id);
        List<BearerState> states = sessions.states(id);
        if (states.isEmpty()) {
            throw new BadBearerRequestException(HttpStatus.NOT_FOUND, "the gateway has no bearer of this session");
        }
        return json(id, states);
    }

    @DeleteMapping
    ResponseEntity<Void> deactivate(@PathVariable String id) {
        requireId(id);
        sessions.deactivate(id);
        return ResponseEntity.noContent().build();
    }

    private static ResponseEntity<ContextsView> json(String id, List<BearerState> states) {
        return ResponseEntity.ok().contentType(MediaType.APPLICATION_JSON).body(ContextsView.of(id, states));
    }

    private static void requireId(String id) {
        if (!ID.matcher(id).matches()) {
            throw new BadBearerRequestException("an id is 1 to 200 of A-Z a-z 0-9 . _ ~ @ : + = -");
        }
    }

    private static InetAddress ue(@Nullable String text) {
        byte[] bytes = text == null || text.contains("%") ? null : NetUtil.createByteArrayFromIpAddressString(text);
        try {
            InetAddress address = bytes == null ? null : InetAddress.getByAddress(bytes);
            if (address != null && !address.isAnyLocalAddress() && !address.isMulticastAddress()) {
                return address;
            }
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
        throw new BadBearerRequestException("the parameter ue must be the UE's IPv4 or IPv6 address");
    }

    /** The server's timeout is for each read, so a body that trickles needs a deadline of its own. */
    private static byte[] body(HttpServletRequest request) {
        long deadline = System.nanoTime() + BODY_TIME.toNanos();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        byte[] chunk = new byte[4096];
        try {
            InputStream in = request.getInputStream();
            while (Math.max(request.getContentLengthLong(), body.size()) <= MAX_BODY_BYTES) {
                int count = in.read(chunk);
                if (count < 0) {
                    return body.toByteArray();
                }
                if (System.nanoTime() - deadline > 0) {
                    throw new BadBearerRequestException(
                            HttpStatus.REQUEST_TIMEOUT,
                            "the body took more than " + BODY_TIME.toSeconds() + " s to arrive");
                }
                body.write(chunk, 0, count);
            }
        } catch (IOException e) {
            throw new BadBearerRequestException("the body did not arrive whole");
        }
        throw new BadBearerRequestException(
                HttpStatus.CONTENT_TOO_LARGE, "the body is larger than the limit of " + MAX_BODY_BYTES + " bytes");
    }
}
