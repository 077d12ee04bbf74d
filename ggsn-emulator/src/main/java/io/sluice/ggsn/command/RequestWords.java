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
record RequestWords(
        @Nullable List<Binding> bindings, @Nullable UmtsQos qos, List<Filter> tft) {
    static RequestWords read(Words words) {
        List<Binding> bindings = new ArrayList<>();
        boolean mentionsBindings = false;
        UmtsQos qos = null;
        List<Filter> tft = new ArrayList<>();
        while (words.hasNext()) {
            String word = words.next("a setting");
            String value = word.substring(word.indexOf('=') + 1);
            if (word.startsWith("token=")) {
                bindings.add(new Binding(Values.token(value), flows(words.next("flows= after token="))));
                mentionsBindings = true;
            } else if (word.equals("no-bindings")) {
                mentionsBindings = true;
            } else if (word.startsWith("qos=")) {
                qos = Values.qos(value);
            } else if (word.startsWith("tft=")) {
                tft.add(Values.tft(value));
            } else {
                throw Values.isNot(word, "token=, qos=, tft= or no-bindings");
            }
        }
        return new RequestWords(mentionsBindings ? bindings : null, qos, tft);
    }

    private static List<FlowId> flows(String word) {
        if (!word.startsWith("flows=")) {
            throw new IllegalArgumentException("each token= is followed by its flows=");
        }
        return Values.flows(word.substring("flows=".length()));
    }
}
