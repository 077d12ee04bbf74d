package io.sluice.standalone.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the SDP of a plain call, line by line. */
public record SampleSdp(String address, List<String> media) {
    public static SampleSdp at(String address) {
        return new SampleSdp(address, List.of());
    }

    /** Adds an audio stream of the given kbit/s, with 2600 bit/s of RTCP. */
    public SampleSdp audio(int port, int kilobits) {
        return with(
                "m=audio " + port + " RTP/AVP 97",
                "b=AS:" + kilobits,
                "b=RS:600",
                "b=RR:2000",
                "a=rtpmap:97 AMR-WB/16000");
    }

    /** Adds a video stream of the given kbit/s. Port 0 marks the stream as removed. */
    public SampleSdp video(int port, int kilobits) {
        return with("m=video " + port + " RTP/AVP 99", "b=AS:" + kilobits, "a=rtpmap:99 H264/90000");
    }

    /** Appends lines, which belong to the last {@code m=} line before them. */
    public SampleSdp with(String... lines) {
        return new SampleSdp(
                address, Stream.concat(media.stream(), Stream.of(lines)).toList());
    }

    public String text() {
        String connection = (address.contains(":") ? "IN IP6 " : "IN IP4 ") + address;
        return Stream.concat(
                        Stream.of("v=0", "o=- 1 1 " + connection, "s=-", "c=" + connection, "t=0 0"), media.stream())
                .collect(Collectors.joining("\r\n", "", "\r\n"));
    }

    public byte[] bytes() {
        return text().getBytes(UTF_8);
    }
}
