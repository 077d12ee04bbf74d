package io.sluice.adapter.policy;

import io.sluice.adapter.sdp.MediaType;
import io.sluice.session.media.QosClass;

/** The operator's choices. */
public record PolicySettings(
        DefaultRates defaultRates, Classes classes, EarlyMediaMode earlyMedia, Ipv6Source ipv6Source) {
    public static final PolicySettings DEFAULT = new PolicySettings(
            new DefaultRates(96_000, 1_024_000, 64_000),
            new Classes(QosClass.A, QosClass.A, QosClass.B, QosClass.A, QosClass.C, QosClass.E, QosClass.F),
            EarlyMediaMode.HEADER,
            Ipv6Source.PREFIX);

    /** In bit/s, for a component whose SDP states no bandwidth. */
    public record DefaultRates(long audio, long video, long other) {
        long of(MediaType type) {
            return switch (type) {
                case AUDIO -> audio;
                case VIDEO -> video;
                default -> other;
            };
        }
    }

    /** The class of each media type; {@code streaming} is for audio and video that go one way only. */
    public record Classes(
            QosClass audio,
            QosClass video,
            QosClass streaming,
            QosClass application,
            QosClass control,
            QosClass data,
            QosClass other) {
        QosClass of(MediaType type) {
            return switch (type) {
                case AUDIO -> audio;
                case VIDEO -> video;
                case APPLICATION -> application;
                case CONTROL -> control;
                case DATA -> data;
                default -> other;
            };
        }
    }

    /** What decides whether gates may open before a call is confirmed. */
    public enum EarlyMediaMode {
        HEADER,
        OPEN,
        CLOSED
    }

    /** The source of a filter between two IPv6 ends: the sender's /64, or any address. */
    public enum Ipv6Source {
        PREFIX,
        ANY
    }
}
