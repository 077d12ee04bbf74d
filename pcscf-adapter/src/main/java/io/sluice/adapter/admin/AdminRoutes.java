package io.sluice.adapter.admin;

import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.network.NetworkMonitor;
import io.sluice.adapter.network.NetworkView;
import io.sluice.session.Labels;
import io.sluice.session.SearchTerms;
import io.sluice.session.Session;
import io.sluice.store.redis.SessionSearchIndex;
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

/** The lists of sessions, records, GGSNs and networks. */
@RestController
@Tag(name = "Admin", description = "For operators; each request asks every partition of the store")
final class AdminRoutes {
    private static final int LARGEST_PAGE = 200;
    private static final String PARTY = "A caller or callee: the whole URI, or the number or user name in it";

    private final SessionFinder finder;
    private final RecordFinder records;
    private final NetworkMonitor networks;

    /** The connected GGSNs, by PEPID. */
    record GgsnList(List<GgsnView> ggsns) {}

    /** The networks, by name. */
    record NetworkList(List<NetworkView> networks) {}

    AdminRoutes(SessionFinder finder, RecordFinder records, NetworkMonitor networks) {
        this.records = records;
        this.networks = networks;
        this.finder = finder;
    }

    @GetMapping(path = "/v1/sessions", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "List sessions, newest first, or find them by Call-ID, ICID, token, UE or party")
    SessionList listSessions(
            @Parameter(description = "A whole Call-ID") @RequestParam(required = false) @Nullable String callId,
            @Parameter(description = "A whole ICID") @RequestParam(required = false) @Nullable String icid,
            @Parameter(description = "A token in hex, with or without its length field")
                    @RequestParam(required = false)
                    @Nullable
                    String token,
            @Parameter(description = "The address of a UE in a network") @RequestParam(required = false) @Nullable
                    String ue,
            @Parameter(description = PARTY) @RequestParam(required = false) @Nullable String party,
            @Parameter(description = "The last page's next") @RequestParam(required = false) @Nullable String after,
            @Parameter(description = "1 to " + LARGEST_PAGE) @RequestParam(defaultValue = "50") int limit,
            @Parameter(hidden = true) @RequestParam MultiValueMap<String, String> query) {
        check(query, limit, List.of("limit"), List.of("callId", "icid", "token", "ue", "party", "after"));
        String term = term(ue, party);
        List<Session> found;
        if (callId != null) {
            found = finder.byCallId(callId, limit);
        } else if (icid != null) {
            found = finder.byIcid(icid, limit);
        } else if (token != null) {
            found = finder.byToken(token);
        } else if (term != null) {
            found = finder.byTerm(term, limit);
        } else {
            SessionSearchIndex.Page page = finder.newest(after, limit);
            return SessionList.of(page.sessions(), page.next() == null ? null : Labels.hex(page.next()));
        }
        return SessionList.of(SessionFinder.newestFirst(found), null);
    }

    @GetMapping(path = "/v1/records", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "List the records of ended and refused calls, newest first, or those of a Call-ID, UE or party")
    RecordFinder.RecordList listRecords(
            @Parameter(description = "A whole Call-ID") @RequestParam(required = false) @Nullable String callId,
            @Parameter(description = "The UE's address") @RequestParam(required = false) @Nullable String ue,
            @Parameter(description = PARTY) @RequestParam(required = false) @Nullable String party,
            @Parameter(description = "The last page's next") @RequestParam(required = false) @Nullable String after,
            @Parameter(description = "1 to " + LARGEST_PAGE) @RequestParam(defaultValue = "50") int limit,
            @Parameter(hidden = true) @RequestParam MultiValueMap<String, String> query) {
        check(query, limit, List.of("limit", "after"), List.of("callId", "ue", "party"));
        return records.find(callId == null ? term(ue, party) : SearchTerms.callId(callId), after, limit);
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

    private static @Nullable String term(@Nullable String ue, @Nullable String party) {
        if (ue != null) {
            return SessionFinder.ueTerm(ue);
        }
        // A number's plus sign arrives as a space unless it is escaped.
        return party == null ? null : SearchTerms.party(party.replaceFirst("(^|:) ", "$1+"));
    }

    /** A misspelled lookup must not be answered with every session. */
    private static void check(
            MultiValueMap<String, String> query, int limit, List<String> others, List<String> selectors) {
        if (!query.keySet().stream().allMatch(name -> others.contains(name) || selectors.contains(name))) {
            throw RefusedException.badRequest("unknown parameter: this route takes " + String.join(", ", others)
                    + ", and one of " + String.join(", ", selectors));
        }
        if (selectors.stream()
                        .mapToInt(name -> query.getOrDefault(name, List.of()).size())
                        .sum()
                > 1) {
            throw RefusedException.badRequest("give only one of " + String.join(", ", selectors));
        }
        if (limit < 1 || limit > LARGEST_PAGE) {
            throw RefusedException.badRequest("limit must be 1 to " + LARGEST_PAGE);
        }
    }
}
