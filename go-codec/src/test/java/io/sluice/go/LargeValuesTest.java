package io.sluice.go;

import static io.sluice.go.SampleMessages.BINDING;
import static io.sluice.go.SampleMessages.FAR_END;
import static io.sluice.go.SampleMessages.HANDLE;
import static io.sluice.go.SampleMessages.classA;
import static io.sluice.go.SampleMessages.installed;
import static io.sluice.go.SampleMessages.overTheWire;
import static io.sluice.go.SampleMessages.solicited;
import static io.sluice.go.SampleMessages.unsolicited;
import static io.sluice.go.SampleMessages.uplink;
import static io.sluice.go.SampleMessages.voice;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.CopsHex;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class LargeValuesTest {
    @Test
    void aDecisionTooLargeForOneObjectIsSplitBetweenRows() {
        GoMessage message = unsolicited(installed(uplink(FAR_END, 3000)).authorize(List.of(), uplink(FAR_END, 900)));

        List<String> objects = CopsHex.objects(CopsHex.of(GoCodec.encode(message)), 8);

        List<String> commands = objects.stream()
                .filter(object -> object.startsWith("00080601"))
                .map(flags -> flags.substring(8, 12))
                .toList();
        // 2100 gates removed at 64 bytes each and 900 installed at about 170: each is over twice 65535.
        assertThat(commands).containsExactly("0002", "0002", "0002", "0001", "0001", "0001");
        assertThat(objects).hasSize(1 + 3 * commands.size());
        assertThat(GoCodec.decode(GoCodec.encode(message))).isEqualTo(message);
    }

    @Test
    void aRequestTooLargeForOneObjectIsSplitBetweenRows() {
        GoMessage message = new GoMessage.AuthorizationRequest(HANDLE, Collections.nCopies(500, BINDING));

        byte[] bytes = GoCodec.encode(message);

        assertThat(CopsHex.objects(CopsHex.of(bytes), 8))
                .filteredOn(object -> object.startsWith("0902", 4))
                .hasSize(2);
        assertThat(GoCodec.decode(bytes)).isEqualTo(message);
    }

    @Test
    void aRowTooLargeForAnyObjectFailsItsWriteAndNothingElse() {
        EmbeddedEndpoint pdf = new EmbeddedEndpoint();
        GoMessage tooLarge = solicited(new Decision.Authorize(List.of("x".repeat(65500)), voice()));

        assertThat(pdf.channel.writeAndFlush(tooLarge).cause())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("is outside 0 to 65535");
        assertThat(CopsHex.of(pdf.send(new GoMessage.KeepAlive()))).isEqualTo("1009000000000008");
    }

    @Test
    void aRateBeyond32BitsTravelsInALargerUnitRoundedDown() {
        Decision sent =
                new Decision.Authorize(List.of(), new Authorization(List.of(classA(Direction.UPLINK, 5_000_000_999L))));

        assertThat(((Decision.Authorize) overTheWire(sent)).authorization().directions())
                .containsExactly(classA(Direction.UPLINK, 5_000_000_000L));
    }
}
