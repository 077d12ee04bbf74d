package io.sluice.adapter.admin;

import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.NetworkMonitor;
import io.sluice.adapter.network.NetworkView;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The lists of sessions, GGSNs and networks. */
@RestController
@Tag(name = "Admin", description = "For operators; each request asks every partition of the store")
final class AdminRoutes {
    private static final int LARGEST_PAGE = 200;
    private static final List<String> SELECTORS = List.of("callId", "icid", "token", "after");

    private final SessionFinder finder;
    private final NetworkMonitor networks;

    /** The connected GGSNs, by PEPID. */
    record GgsnList(List<GgsnView> ggsns) {}

    /** The networks, by name. */
    record NetworkList(List<NetworkView> networks) {}

    AdminRoutes(SessionFinder finder, NetworkMonitor networks) {
        this.networks = networks;
        this.finder = finder;
    }

    @GetMapping(path = "/v1/sessions", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "List sessions, newest first, or find them by Call-ID, ICID or token")
    SessionList listSessions(
            @Parameter(description = "A whole Call-ID") @RequestParam(required = false) @Nullable String callId,
            @Parameter(description = "A whole ICID") @RequestParam(required = false) @Nullable String icid,
            @Parameter(description = "A token in hex, with or without its length field")
                    @RequestParam(required = false)
                    @Nullable
                    String token,
            @Parameter(description = "The last page's next") @RequestParam(required = false) @Nullable String after,
            @Parameter(description = "1 to " + LARGEST_PAGE) @RequestParam(defaultValue = "50") int limit,
            @Parameter(hidden = true) @RequestParam MultiValueMap<String, String> query) {
        check(query, limit);
        if (callId != null) {
            return SessionFinder.newestFirst(finder.byCallId(callId, limit));
        }
        if (icid != null) {
            return SessionFinder.newestFirst(finder.byIcid(icid, limit));
        }
        return token == null ? finder.newest(after, limit) : SessionFinder.newestFirst(finder.byToken(token));
    }

    @GetMapping(path = "/v1/ggsns", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "List the GGSNs connected to any PDF, with their capabilities")
    GgsnList listGgsns() {
        return new GgsnList(finder.ggsns());
    }

    @GetMapping(path = "/v1/networks", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "List the networks, with their limits, bookings, refusals and gateways")
    NetworkList listNetworks() {
        return new NetworkList(networks.views());
    }

    /** A misspelled lookup must not be answered with every session. */
    private static void check(MultiValueMap<String, String> query, int limit) {
        if (!query.keySet().stream().allMatch(name -> name.equals("limit") || SELECTORS.contains(name))) {
            throw RefusedException.badRequest(
                    "unknown parameter: this route takes limit, and one of " + String.join(", ", SELECTORS));
        }
        if (SELECTORS.stream()
                        .mapToInt(name -> query.getOrDefault(name, List.of()).size())
                        .sum()
                > 1) {
            throw RefusedException.badRequest("give only one of " + String.join(", ", SELECTORS));
        }
        if (limit < 1 || limit > LARGEST_PAGE) {
            throw RefusedException.badRequest("limit must be 1 to " + LARGEST_PAGE);
        }
    }
}
