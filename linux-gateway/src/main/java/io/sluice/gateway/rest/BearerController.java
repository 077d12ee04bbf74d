package io.sluice.gateway.rest;

import io.netty.util.NetUtil;
import io.sluice.gateway.bearer.BearerState;
import io.sluice.gateway.bearer.BearerTraffic;
import io.sluice.gateway.bearer.EnforcementPoint;
import io.sluice.gateway.bearer.SessionBearers;
import io.sluice.gateway.bearer.WantedBearers;
import io.sluice.service.http.Preferences;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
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

    private static final Pattern ID = Pattern.compile("[A-Za-z0-9._~@:+=-]{1,200}");

    private final SessionBearers sessions;
    private final BoundedBodies bodies = new BoundedBodies();

    private record Update(InetAddress ue, WantedBearers wanted) {}

    BearerController(EnforcementPoint gateway) {
        this.sessions = gateway.sessions();
    }

    @PostMapping
    ResponseEntity<ContextsView> update(@PathVariable String id, HttpServletRequest request) {
        requireId(id);
        // The body comes first: to find a parameter, the server would take a body of curl's default type for a form.
        Update update =
                bodies.read(request, body -> new Update(ue(request.getParameter("ue")), SessionBodyReader.read(body)));
        sessions.update(id, update.ue(), update.wanted());
        return Preferences.wantsMinimal(request) ? ResponseEntity.noContent().build() : json(id, sessions.states(id));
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

    @GetMapping(path = "/counts", produces = MediaType.APPLICATION_JSON_VALUE)
    Map<String, List<BearerTraffic>> counts(@PathVariable String id) {
        requireId(id);
        return Map.of("bearers", sessions.traffic(id));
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
}
