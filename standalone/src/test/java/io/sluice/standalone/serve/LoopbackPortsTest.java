package io.sluice.standalone.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoopbackPortsTest {
    private static final int LAST_EPHEMERAL_PORT = 60_999;

    @Test
    void portsThatAreNotBoundYetAreGivenToNobodyElse() {
        assertThat(Stream.generate(LoopbackPorts::free).limit(20))
                .doesNotHaveDuplicates()
                .allMatch(port -> port > LAST_EPHEMERAL_PORT);
    }
}
