package io.sluice.microbenchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpReader;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** An offer with as many codecs and attributes as a VoLTE handset's. */
@State(Scope.Benchmark)
public class SdpBenchmark {
    private final byte[] offer = ("v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\n"
                    + "m=audio 49170 RTP/AVP 96 97 98 99 100 101\r\nb=AS:41\r\nb=RS:600\r\nb=RR:2000\r\n"
                    + IntStream.rangeClosed(96, 101)
                            .mapToObj(codec -> "a=rtpmap:" + codec + " AMR-WB/16000/1\r\na=fmtp:" + codec
                                    + " mode-change-capability=2\r\n")
                            .collect(Collectors.joining())
                    + "a=curr:qos local none\r\na=des:qos mandatory local sendrecv\r\na=sendrecv\r\na=ptime:20\r\na=rtcp:49171\r\n")
            .getBytes(UTF_8);

    @Benchmark
    public Sdp readOffer() {
        return SdpReader.DEFAULT.read(offer);
    }
}
