package io.sluice.adapter;

import static io.sluice.service.launch.StartupException.require;
import static io.sluice.service.launch.StartupException.requirePositive;

import io.sluice.adapter.sdp.HostNameResolver;
import io.sluice.adapter.sdp.SdpReader;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The adapter's settings, apart from those that {@link PolicySettingsBinder} reads.
 *
 * @param pdfName the fully qualified domain name in tokens
 */
@ConfigurationProperties("sluice")
public record AdapterSettings(
        @DefaultValue("pdf.localhost") String pdfName,
        @DefaultValue Lifetime timers,
        @DefaultValue SdpSettings sdp,

        @DefaultValue Limits limits) {
    /** A flow identifier has 16 bits for the component and 16 for the flow. */
    private static final int MOST_NUMBERS = 65_535;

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
