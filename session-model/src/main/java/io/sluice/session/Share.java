package io.sluice.session;

import java.util.List;
import java.util.function.LongBinaryOperator;

/**
 * A load on a network and on one of its UEs. The two differ by media that stays within the network.
 *
 * @param link counts against the network's limits
 * @param ue counts against the limits of one UE
 */
public record Share(Load link, Load ue) {

    public static final Share NONE = new Share(Load.NONE, Load.NONE);

    /** Reads what {@link #text} wrote. */
    public static Share parse(String text) {
        long[] n = new long[6];
        int word = 0;
        for (int i = 0; i < text.length(); i++) { // With split and a stream, this took 3% of the time of a call.
            char c = text.charAt(i);
            if (c == ' ') {
                word++;
            } else {
                n[word] = 10 * n[word] + Character.digit(c, 10);
            }
        }
        return new Share(new Load(n[3], n[4], n[5]), new Load(n[0], n[1], n[2]));
    }

    /** The UE's three figures, and then the link's: the order in which limits are checked. */
    public List<Long> figures() {
        return List.of(ue.calls(), ue.uplink(), ue.downlink(), link.calls(), link.uplink(), link.downlink());
    }

    /** The {@link #figures} with spaces between them, as they are stored. */
    public String text() {
        return ue.calls() + " " + ue.uplink() + " " + ue.downlink() + " " + link.calls() + " " + link.uplink() + " "
                + link.downlink();
    }

    public boolean exceeds(Share other) {
        return link.exceeds(other.link) || ue.exceeds(other.ue);
    }

    public Share with(Share other, LongBinaryOperator eachPair) {
        return new Share(link.with(other.link, eachPair), ue.with(other.ue, eachPair));
    }
}
