package io.sluice.adapter;

import static io.sluice.service.launch.StartupException.require;
import static io.sluice.service.launch.StartupException.requirePositive;

import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.HostNameResolver;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.session.media.QosClass;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The adapter's settings.
 *
 * @param pdfName the fully qualified domain name in tokens
 */
@ConfigurationProperties("sluice")
public record AdapterSettings(
        @DefaultValue("pdf.localhost") String pdfName,
        @DefaultValue Lifetime timers,
        @DefaultValue SdpSettings sdp,
        @DefaultValue Qos qos,
        @DefaultValue GateSettings gates,
        @DefaultValue Limits limits) {
    /** A flow identifier has 16 bits for the component and 16 for the flow. */
    private static final int MOST_NUMBERS = 65_535;

    private static final long MOST_BITS_A_SECOND = 0xFFFF_FFFFL;

    public AdapterSettings {
        require(pdfName.matches("[A-Za-z0-9._-]{1,255}"), "sluice.pdf-name must be a domain name.");
    }

    /** How long a session lasts after the P-CSCF's last write. */
    public record Lifetime(@DefaultValue("12h") Duration sessionLifetime) {
        public Lifetime {
            requirePositive(sessionLifetime, "sluice.timers.session-lifetime");
        }
    }

    /** Whether a host name in SDP is looked up, or refused. */
    public record SdpSettings(@DefaultValue("false") boolean resolveHostNames) {}

    /** The rates and classes that SDP leaves to the operator. */
    public record Qos(
            @DefaultValue DefaultRate defaultRate,
            @DefaultValue ClassTable classes) {}

    /** In bit/s. */
    public record DefaultRate(
            @DefaultValue("96000") long audio,
            @DefaultValue("1024000") long video,
            @DefaultValue("64000") long other) {
        public DefaultRate {
            require(
                    Stream.of(audio, video, other).allMatch(rate -> rate >= 0 && rate <= MOST_BITS_A_SECOND),
                    "Each sluice.qos.default-rate must be from 0 to " + MOST_BITS_A_SECOND + " bit/s.");
        }
    }

    /** The class of each media type; {@code streaming} is for audio and video that go one way only. */
    public record ClassTable(
            @DefaultValue("A") QosClass audio,
            @DefaultValue("A") QosClass video,
            @DefaultValue("B") QosClass streaming,
            @DefaultValue("A") QosClass application,
            @DefaultValue("C") QosClass control,
            @DefaultValue("E") QosClass data,
            @DefaultValue("F") QosClass other) {}

    /** When gates open before confirmation, and how narrow the source of an IPv6 filter is. */
    public record GateSettings(
            @DefaultValue("header") PolicySettings.EarlyMediaMode earlyMedia,
            @DefaultValue("prefix") PolicySettings.Ipv6Source ipv6Source) {}

    /** What one request or session may hold, and how many writes may be in progress. */
    public record Limits(
            @DefaultValue("256KB") DataSize body,
            @DefaultValue("32") int components,
            @DefaultValue("64") int flowsPerComponent,
            @DefaultValue("16") int earlyDialogs,
            @DefaultValue("400") int concurrentRequests) {
        public Limits {
            require(
                    body.toBytes() > 0 && body.toGigabytes() == 0,
                    "sluice.limits.body must be from 1 byte to under 1GB.");
            require(components > 0 && components <= MOST_NUMBERS, "sluice.limits.components must be from 1 to 65535.");
            require(
                    flowsPerComponent > 0 && flowsPerComponent <= MOST_NUMBERS,
                    "sluice.limits.flows-per-component must be from 1 to 65535.");
            requirePositive(earlyDialogs, "sluice.limits.early-dialogs");
            require(
                    concurrentRequests > 0 && concurrentRequests <= 10_000,
                    "sluice.limits.concurrent-requests must be from 1 to 10000.");
        }
    }

    public PolicySettings policySettings() {
        DefaultRate rate = qos.defaultRate();
        ClassTable table = qos.classes();
        return new PolicySettings(
                new PolicySettings.DefaultRates(rate.audio(), rate.video(), rate.other()),
                new PolicySettings.Classes(
                        table.audio(),
                        table.video(),
                        table.streaming(),
                        table.application(),
                        table.control(),
                        table.data(),
                        table.other()),
                gates.earlyMedia(),
                gates.ipv6Source());
    }

    public SdpReader sdpReader() {
        return new SdpReader(
                limits.components(),
                limits.flowsPerComponent(),
                sdp.resolveHostNames() ? AdapterSettings::lookUp : HostNameResolver.REFUSED);
    }

    private static List<InetAddress> lookUp(String name) throws UnknownHostException {
        try {
            return List.of(InetAddress.getAllByName(name));
        } catch (UnknownHostException e) {
            throw new UnknownHostException("is a host name that does not resolve");
        }
    }
}
