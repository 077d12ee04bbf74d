package io.sluice.go;

import static io.sluice.go.SampleMessages.UE;
import static io.sluice.go.SampleMessages.address;
import static io.sluice.go.SampleMessages.overTheWire;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.testing.CopsHex;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 32, 192.0.2.1, true",
        "192.0.2.1, 32, 192.0.2.0, false",
        "192.0.2.128, 25, 192.0.2.255, true",
        "192.0.2.128, 25, 192.0.2.127, false",
        "0.0.0.0, 0, 198.51.100.9, true",
        "0.0.0.0, 0, 2001:db8::1, false",
        "2001:db8:0:1::, 64, 2001:db8:0:1::7, true",
        "2001:db8:0:1::, 64, 2001:db8:0:2::7, false"
    })
    void aPrefixContainsTheAddressesOfItsFamilyThatShareItsBits(
            String base, int length, String candidate, boolean contained) {
        assertThat(new Prefix(address(base), length).contains(address(candidate)))
                .isEqualTo(contained);
    }

    @Test
    void anIpv4MappedAddressStaysIpv6() throws UnknownHostException {
        InetAddress mapped = Inet6Address.getByAddress(null, CopsHex.bytes("00000000000000000000ffffc0000201"), -1);
        Filter filter = new Filter(17, Prefix.any(mapped), PortRange.ANY, new Prefix(mapped, 128), PortRange.of(5004));
        Decision sent =
                new Decision.ChangeGates(List.of(new GateChange(Direction.UPLINK, new Gate(filter, true), 101)));

        Filter read = ((Decision.ChangeGates) overTheWire(sent))
                .changes()
                .get(0)
                .gate()
                .filter();

        assertThat(read).isEqualTo(filter);
        assertThat(read.destination().address().getAddress()).hasSize(16);
    }

    @Test
    void aFilterHasOneAddressFamily() {
        assertThatThrownBy(() -> new Filter(
                        17, Prefix.any(address("::1")), PortRange.ANY, Prefix.any(address(UE)), PortRange.ANY))
                .hasMessageContaining("mix address families");
    }
}
