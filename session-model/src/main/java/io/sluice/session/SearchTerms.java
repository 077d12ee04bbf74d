package io.sluice.session;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words by which a session or a record is found. Each starts with a letter that says what it names. */
public final class SearchTerms {

    private static final Pattern USER = Pattern.compile("(?i)(?:sips?|tel):([^@;?]+).*");

    private SearchTerms() {}

    public static String callId(String callId) {
        return "c" + callId;
    }

    /** The UE as its {@link Booking} names it. */
    public static String ue(String host) {
        return "u" + host;
    }

    /** A party is found by its whole URI, or by the number or user name in that. */
    public static String party(String party) {
        return "p" + party;
    }

    /** Those of its UE and its parties. */
    public static List<String> of(Session session) {
        Set<String> terms = new LinkedHashSet<>();
        Optional.ofNullable(Booking.of(session))
                .filter(booking -> session.tagged().get(Session.NETWORK) != null)
                .ifPresent(booking -> terms.add(ue(booking.ue())));
        Stream.of(Session.CALLER, Session.CALLEE)
                .map(session.tagged()::get)
                .filter(Objects::nonNull)
                .forEach(party -> {
                    terms.add(party(party));
                    Matcher user = USER.matcher(party);
                    if (user.matches()) {
                        terms.add(party(user.group(1)));
                    }
                });
        return List.copyOf(terms);
    }
}
