package io.sluice.session;

import org.jspecify.annotations.Nullable;

/**
 * What a session has been admitted for. Its network's books hold at least this much for it: they are raised before the session
 * is written, and lowered afterwards.
 *
 * @param ue its address, or on IPv6 its /64
 * @param revision rises with each change, so that the books can tell a late write from the last
 */
public record Booking(String network, String ue, long revision, Share share) {

    public static @Nullable Booking of(@Nullable Session session) {
        return session == null ? null : session.tagged().get(Session.BOOKING);
    }

    /** The booking that follows {@code last}, which is that one itself if nothing has changed. */
    public static Booking after(@Nullable Booking last, String network, String ue, Share share) {
        long revision = last == null ? 0 : last.revision;
        Booking unchanged = new Booking(network, ue, revision, share);
        return unchanged.equals(last) ? unchanged : new Booking(network, ue, revision + 1, share);
    }

    public Booking givenBack() {
        return after(this, network, ue, Share.NONE);
    }

    public boolean isGivenBack() {
        return share.equals(Share.NONE);
    }

    /** How much another booking of the session holds in this network, and for this UE. */
    public Share heldBy(@Nullable Booking other) {
        if (other == null || !other.network.equals(network)) {
            return Share.NONE;
        }
        return other.ue.equals(ue) ? other.share : new Share(other.share.link(), Load.NONE);
    }

    static Booking parse(String text) {
        String[] words = text.split(" ", 4);
        return new Booking(words[0], words[1], Long.parseLong(words[2]), Share.parse(words[3]));
    }

    String text() {
        return network + " " + ue + " " + revision + " " + share.text();
    }
}
