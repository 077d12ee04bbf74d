package io.sluice.adapter.policy;

import static java.util.Map.entry;

import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.QosClass;
import java.util.Map;

/**
 * What the operator decides about rates, classes, gates and filters.
 *
 * @param defaultRates in bit/s, for a component whose SDP states no bandwidth
 * @param streamingClass takes the place of {@code classes} for audio and video that go one way only
 */
public record PolicySettings(
        MediaTypeTable<Long> defaultRates,
        MediaTypeTable<QosClass> classes,
        QosClass streamingClass,
        EarlyMediaMode earlyMedia,
        Ipv6Source ipv6Source) {
    /** Each entry of the two tables is a setting too, named after its media type. */
    public static final PolicySettings DEFAULT = new PolicySettings(
            new MediaTypeTable<>(Map.ofEntries(
                    entry(MediaType.AUDIO, 96_000L),
                    entry(MediaType.VIDEO, 1_024_000L),
                    entry(MediaType.OTHER, 64_000L))),
            new MediaTypeTable<>(Map.ofEntries(
                    entry(MediaType.AUDIO, QosClass.A),
                    entry(MediaType.VIDEO, QosClass.A),
                    entry(MediaType.APPLICATION, QosClass.A),
                    entry(MediaType.IMAGE, QosClass.A),
                    entry(MediaType.CONTROL, QosClass.C),
                    entry(MediaType.DATA, QosClass.E),
                    entry(MediaType.OTHER, QosClass.F))),
            QosClass.B,
            EarlyMediaMode.HEADER,
            Ipv6Source.PREFIX);

    /** What decides whether gates may open before a call is confirmed. */
    public enum EarlyMediaMode {
        HEADER,
        /** As {@code HEADER}, but a dialog without one has its downlink open. */
        DOWNLINK,
        OPEN,
        CLOSED
    }

    /** The source of a filter between two IPv6 ends: the sender's /64, or any address. */
    public enum Ipv6Source {
        PREFIX,
        ANY
    }
}
