package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.ip;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Prefix;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PdfDirectoryTest {
    private final Map<String, List<InetSocketAddress>> hosts = Map.of(
            PDF,
            List.of(InetSocketAddress.createUnresolved("gone", 3288), InetSocketAddress.createUnresolved(PDF, 3288)));

    @Test
    void aNameLeadsToEveryAddressItResolvesTo() {
        assertThat(new PdfDirectory(hosts, List.of(), PdfDirectoryTest::lookUp)
                        .addresses(PDF)
                        .join())
                .containsExactly(
                        new InetSocketAddress(ip("192.0.2.10"), 3288),
                        new InetSocketAddress(ip("198.51.100.10"), 3288));
    }

    @Test
    void onlyAllowedNetworksAreDialedOrRedirectedTo() {
        PdfDirectory directory =
                new PdfDirectory(hosts, List.of(new Prefix(ip("198.51.100.0"), 24)), PdfDirectoryTest::lookUp);
        List<InetSocketAddress> own = directory.addresses(PDF).join();

        assertThat(own).containsExactly(new InetSocketAddress(ip("198.51.100.10"), 3288));
        assertThat(directory.allowsRedirect(new InetSocketAddress(ip("198.51.100.11"), 3288), own))
                .isTrue();
        assertThat(directory.allowsRedirect(new InetSocketAddress(ip("192.0.2.10"), 3288), own))
                .isFalse();
    }

    @Test
    void withNoNetworksListedARedirectMustStayOnThePdfsOwnAddresses() {
        PdfDirectory directory = new PdfDirectory(hosts, List.of(), PdfDirectoryTest::lookUp);
        List<InetSocketAddress> own = directory.addresses(PDF).join();

        assertThat(directory.allowsRedirect(new InetSocketAddress(ip("192.0.2.10"), 4000), own))
                .isTrue();
        assertThat(directory.allowsRedirect(new InetSocketAddress(ip("192.0.2.11"), 3288), own))
                .isFalse();
    }

    private static InetAddress[] lookUp(String host) throws UnknownHostException {
        if (!host.equals(PDF)) {
            throw new UnknownHostException(host);
        }
        return new InetAddress[] {ip("192.0.2.10"), ip("198.51.100.10")};
    }
}
