package io.sluice.go;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.CopsHex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;

@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class RoundTripTest {
    @Property(seed = "29207", tries = 1500)
    void everyMessageSurvivesTheWire(@ForAll("messages") GoMessage message, @ForAll UnusedAttributes unused) {
        EmbeddedEndpoint sender = new EmbeddedEndpoint();
        sender.codec.setUnusedAttributes(unused);

        assertThat(GoCodec.decode(sender.send(message))).isEqualTo(message);
    }

    @Property(seed = "3084", tries = 400)
    void rowsMayComeInAnyOrder(@ForAll("withRows") GoMessage message, @ForAll long seed) {
        String hex = CopsHex.of(GoCodec.encode(message));
        StringBuilder shuffled = new StringBuilder(hex.substring(0, 16));
        boolean removing = false;
        for (String object : CopsHex.objects(hex, 8)) {
            removing = object.startsWith("00080601") ? object.startsWith("0002", 8) : removing;
            boolean named = object.startsWith("0605", 4) || object.startsWith("0902", 4);
            shuffled.append(named ? shuffle(object, removing ? 1 : 2, new Random(seed)) : object);
        }

        assertThat(GoCodec.decode(CopsHex.bytes(shuffled.toString()))).isEqualTo(message);
    }

    @Property(seed = "2748", tries = 200)
    void tcpMaySplitAndJoinMessagesInAnyWay(@ForAll("conversations") List<GoMessage> messages, @ForAll long seed) {
        byte[] stream = new EmbeddedEndpoint().send(messages.toArray(GoMessage[]::new));
        Random random = new Random(seed);
        int largest = 1 << random.nextInt(12);
        EmbeddedEndpoint receiver = new EmbeddedEndpoint();
        List<Object> received = new ArrayList<>();
        for (int from = 0; from < stream.length; ) {
            int to = Math.min(stream.length, from + 1 + random.nextInt(largest));
            received.addAll(receiver.receive(Arrays.copyOfRange(stream, from, to)));
            from = to;
        }

        assertThat(received).isEqualTo(messages);
    }

    @Provide
    Arbitrary<GoMessage> messages() {
        return MessageArbitraries.messages();
    }

    @Provide
    Arbitrary<GoMessage> withRows() {
        return Arbitraries.oneOf(MessageArbitraries.requests(), MessageArbitraries.decisions());
    }

    @Provide
    Arbitrary<List<GoMessage>> conversations() {
        return messages().list().ofMinSize(1).ofMaxSize(8);
    }

    private static String shuffle(String named, int objectsPerRow, Random random) {
        List<String> objects = CopsHex.objects(named, 4);
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < objects.size(); i += objectsPerRow) {
            rows.add(String.join("", objects.subList(i, i + objectsPerRow)));
        }
        Collections.shuffle(rows, random);
        return named.substring(0, 8) + String.join("", rows);
    }
}
