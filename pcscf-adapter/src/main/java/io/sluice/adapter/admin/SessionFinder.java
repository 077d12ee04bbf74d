package io.sluice.adapter.admin;

import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.session.SearchTerms;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.store.redis.SessionSearchIndex;
import io.sluice.store.redis.SessionStore;
import java.net.InetAddress;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lists and finds what the store holds. Its methods wait for Redis. */
public final class SessionFinder {
    private static final Pattern CURSOR = Pattern.compile("(?:[0-9a-f]{2}){1,64}");

    private final SessionStore store;
    private final SessionSearchIndex searchIndex;
    private final ConnectionRegistry registry;
    private final Clock clock;

    SessionFinder(SessionStore store, SessionSearchIndex searchIndex, ConnectionRegistry registry, Clock clock) {
        this.store = store;
        this.searchIndex = searchIndex;
        this.registry = registry;
        this.clock = clock;
    }

    public List<GgsnView> ggsns() {
        return registry.connectedGgsns(clock.instant()).join().stream()
                .map(GgsnView::of)
                .toList();
    }

    public SessionSearchIndex.Page newest(@Nullable String after, int limit) {
        return searchIndex.newest(cursor(after), limit).join();
    }

    /** The sessions that have the text as their id, Call-ID, ICID, token, UE or party, newest first. */
    public List<Session> byAnyIdentifier(String text, int limit) {
        List<Session> found = new ArrayList<>(byId(text).stream().toList());
        found.addAll(byCallId(text, limit));
        found.addAll(byIcid(text, limit));
        found.addAll(byTerm(SearchTerms.party(text), limit));
        if (IpAddresses.parse(text) != null) {
            found.addAll(byTerm(ueTerm(text), limit));
        }
        try {
            found.addAll(byToken(text));
        } catch (RefusedException notAToken) {
            // The text is one of the other names, or nothing.
        }
        return newestFirst(found);
    }

    List<Session> byTerm(String term, int limit) {
        return searchIndex.byTerm(term, limit).join();
    }

    static String ueTerm(String text) {
        InetAddress address = IpAddresses.parse(text);
        if (address == null) {
            throw RefusedException.badRequest("ue must be an IPv4 or IPv6 address");
        }
        return SearchTerms.ue(IpAddresses.host(address));
    }

    static @Nullable Octets cursor(@Nullable String after) {
        if (after != null && !CURSOR.matcher(after).matches()) {
            throw RefusedException.badRequest("after must be the value of next in an earlier page");
        }
        return after == null ? null : Octets.ofHex(after);
    }

    public Optional<Session> byId(String id) {
        return store.read(SessionKey.of(id)).join();
    }

    List<Session> byCallId(String callId, int limit) {
        return searchIndex.byCallId(callId, limit).join();
    }

    List<Session> byIcid(String icid, int limit) {
        return searchIndex.byIcid(icid, limit).join();
    }

    /** Finds nothing for a token that an earlier session of the same id had. */
    List<Session> byToken(String hex) {
        TokenId token = TokenId.parse(token(hex).sessionId().toByteArray());
        if (token == null) {
            return List.of();
        }
        return store
                .read(token.key())
                .join()
                .filter(session -> session.identity().token().equals(token))
                .stream()
                .toList();
    }

    private static Token token(String hex) {
        if (hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw RefusedException.badRequest("the token is not pairs of hex digits");
        }
        try {
            return Token.parse(Octets.ofHex(hex));
        } catch (MalformedTokenException e) {
            throw RefusedException.badRequest(String.valueOf(e.getMessage()));
        }
    }

    static List<Session> newestFirst(List<Session> sessions) {
        Comparator<Session> byAge =
                Comparator.comparing(session -> session.identity().created());
        Set<Session> sorted = new TreeSet<>(byAge.reversed().thenComparing(Session::id));
        sorted.addAll(sessions);
        return List.copyOf(sorted);
    }
}
