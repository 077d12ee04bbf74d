package io.sluice.ggsn.command;

import io.sluice.ggsn.UmtsQos;
import io.sluice.go.Binding;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an {@code activate} or {@code modify} step asks for.
 *
 * @param bindings null if the step does not mention them
 */
record RequestArguments(
        @Nullable List<Binding> bindings, @Nullable UmtsQos qos, List<Filter> tft) {
    static RequestArguments read(LineScanner scanner) {
        List<Binding> bindings = new ArrayList<>();
        boolean mentionsBindings = false;
        UmtsQos qos = null;
        List<Filter> tft = new ArrayList<>();
        while (scanner.hasNext()) {
            String word = scanner.next("a setting");
            String value = word.substring(word.indexOf('=') + 1);
            if (word.startsWith("token=")) {
                bindings.add(new Binding(ValueSyntax.token(value), flows(scanner.next("flows= after token="))));
                mentionsBindings = true;
            } else if (word.equals("no-bindings")) {
                mentionsBindings = true;
            } else if (word.startsWith("qos=")) {
                qos = ValueSyntax.qos(value);
            } else if (word.startsWith("tft=")) {
                tft.add(ValueSyntax.tft(value));
            } else {
                throw ValueSyntax.invalid(word, "token=, qos=, tft= or no-bindings");
            }
        }
        return new RequestArguments(mentionsBindings ? bindings : null, qos, tft);
    }

    private static List<FlowId> flows(String word) {
        if (!word.startsWith("flows=")) {
            throw new IllegalArgumentException("each token= is followed by its flows=");
        }
        return ValueSyntax.flows(word.substring("flows=".length()));
    }
}
