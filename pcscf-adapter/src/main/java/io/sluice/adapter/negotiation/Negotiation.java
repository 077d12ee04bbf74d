package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.go.Direction;
import io.sluice.session.Load;
import io.sluice.session.Share;
import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that the adapter remembers of a call. */
public record Negotiation(
        Party caller, DialogSet dialogs, ReservationGroups groups, GateOverrides overrides, TaggedFields tagged) {
    /** The address from which the UE last signaled, if that is in a network. */
    public static final TaggedField<String> UE = TaggedField.text(1);

    /** Present for an emergency call. */
    public static final TaggedField<String> EMERGENCY = TaggedField.text(2);

    /** Present if the call began with an INVITE that had no SDP. */
    public static final TaggedField<String> INVITED = TaggedField.text(3);

    /** While the call is on hold, what it had booked before. */
    public static final TaggedField<Share> BEFORE_HOLD = TaggedField.text(4, Share::text, Share::parse);

    private static final TaggedField<Long> UPLINK_CEILING = TaggedField.text(5, String::valueOf, Long::valueOf);
    private static final TaggedField<Long> DOWNLINK_CEILING = TaggedField.text(6, String::valueOf, Long::valueOf);

    /** How long the session lasts after each request until it is confirmed, if the P-CSCF has said so. */
    public static final TaggedField<Duration> RING_TIMEOUT = TaggedField.text(7, Duration::toString, Duration::parse);

    /** Before the first offer. */
    public static Negotiation start(Party caller) {
        return new Negotiation(caller, DialogSet.NONE, ReservationGroups.NONE, GateOverrides.NONE, TaggedFields.NONE);
    }

    public @Nullable InetAddress ue() {
        String address = tagged.get(UE);
        return address == null ? null : IpAddresses.parse(address);
    }

    public Negotiation withUe(@Nullable InetAddress ue) {
        return with(UE, ue == null ? null : IpAddresses.text(ue));
    }

    /** The highest rate of any one flow. It is {@link Load#UNLIMITED} unless an answer asked for more than there was room for. */
    public long ceiling(Direction direction) {
        return Objects.requireNonNullElse(
                tagged.get(direction == Direction.UPLINK ? UPLINK_CEILING : DOWNLINK_CEILING), Load.UNLIMITED);
    }

    public Negotiation withCeiling(Direction direction, long rate) {
        return with(
                direction == Direction.UPLINK ? UPLINK_CEILING : DOWNLINK_CEILING,
                rate == Load.UNLIMITED ? null : rate);
    }

    /** Sets a tagged field, or with null removes it. */
    public <T> Negotiation with(TaggedField<T> field, @Nullable T value) {
        return new Negotiation(caller, dialogs, groups, overrides, tagged.with(field, value));
    }

    public Negotiation with(SessionSide side) {
        return new Negotiation(side.caller(), dialogs, groups, overrides, tagged);
    }

    public Negotiation with(DialogSet next) {
        return new Negotiation(caller, next, groups, overrides, tagged);
    }

    public Negotiation with(GateOverrides.Change change) {
        return new Negotiation(caller, dialogs, groups, overrides.after(change), tagged);
    }

    /** Takes the groups that the P-CSCF gave beside an SDP, if any, else those of the SDP. */
    public Negotiation withGroups(@Nullable List<List<Integer>> given, Party from, Sdp sdp) {
        return new Negotiation(caller, dialogs, groups.after(given, from, sdp), overrides, tagged);
    }

    /** What is irregular about the offers and answers in force, though they were accepted. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Dialog dialog : dialogs.all()) {
            Exchange exchange = dialog.current();
            if (exchange != null) {
                Offer offer = dialog.pending() == null ? exchange.offer() : dialog.pending();
                int offered = exchange.offer().sdp().sections().size();
                warnOfFewer(warnings, dialog, "the offer", offer.sdp(), exchange.linesBefore(offer));
                warnOfFewer(warnings, dialog, "the answer", exchange.answer(), offered);
                if (AnswerPairing.wasPairedByType(exchange.answer())) {
                    warnings.add("the answer" + where(dialog) + " does not have its offer's media types in their order;"
                            + " its m= lines are paired by type, and a component with no partner counts as removed");
                }
                for (MediaStream stream : exchange.streams()) {
                    if (exchange.endpoints(stream).familiesDiffer()) {
                        warnings.add("component " + stream.number() + where(dialog)
                                + " has one end on IPv4 and the other on IPv6");
                    }
                }
            }
        }
        return warnings;
    }

    /** RFC 3264 6 and 8 keep every {@code m=} line, but some equipment leaves out those it does not want. */
    private static void warnOfFewer(List<String> warnings, Dialog dialog, String what, Sdp sdp, int expected) {
        int lines = sdp.sections().size();
        if (lines < expected) {
            warnings.add(what + where(dialog) + " has " + lines + " of " + expected
                    + " m= lines; the missing components count as removed");
        }
    }

    private static String where(Dialog dialog) {
        return dialog.tag().isEmpty() ? "" : " in dialog '" + dialog.tag() + "'";
    }
}
