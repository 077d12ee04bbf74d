package io.sluice.gateway.rest;

import io.netty.util.NetUtil;
import io.sluice.gateway.bearer.WantedBearers;
import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads a session, as the adapter returns it, for the contexts that it needs. The body decides only which flows to ask
 * the PDF for; nothing in it reaches the kernel.
 */
final class SessionBodyReader {
    /** TS 24.008 gives a token one byte for its length; this leaves room for a long name of a PDF. */
    private static final Pattern TOKEN = Pattern.compile("[0-9A-Fa-f]{2,1024}");

    private static final int MAX_COMPONENTS = 256;

    /** As many as an adapter allows by default. A REQ for them all fits the 256 KiB that a PDF takes by default. */
    private static final int MAX_FLOWS = 2048;

    /** A tree takes many times the memory of its text, so its nodes are limited too. */
    private static final int MAX_TOKENS = 150_000;

    private static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxTokenCount(MAX_TOKENS)
                            .build())
                    .build())
            .build();

    private final Set<InetAddress> downlinkAddresses = new HashSet<>();
    private final Set<Integer> numbers = new HashSet<>();
    private final List<Bundle> bundles = new ArrayList<>();

    /** The flows of one context, and their filters as text. */
    private record Bundle(Set<FlowId> flows, Set<String> filters) {}

    private SessionBodyReader() {}

    static WantedBearers read(byte[] body) {
        JsonNode session;
        try {
            session = JSON.readTree(body);
        } catch (StreamConstraintsException e) {
            throw new BadBearerRequestException(
                    HttpStatus.CONTENT_TOO_LARGE,
                    "the body is nested too deeply, or has more than " + MAX_TOKENS + " JSON tokens");
        } catch (JacksonException e) {
            throw new BadBearerRequestException("the body is not JSON");
        }
        String token = session.path("token").isString() ? session.path("token").asString() : "";
        require(
                TOKEN.matcher(token).matches() && token.length() % 2 == 0,
                "the body has no token in hex: send the session as the adapter returned it");
        JsonNode components = array(session, "components");
        require(components.size() <= MAX_COMPONENTS, "the session has more than " + MAX_COMPONENTS + " components");
        require(
                components
                                .valueStream()
                                .mapToInt(component -> component.path("flows").size())
                                .sum()
                        <= MAX_FLOWS,
                "the session has more than " + MAX_FLOWS + " flows");
        JsonNode state = session.path("state");
        // The PDF authorizes nothing before the first answer, or after the release.
        if (state.isString() && Set.of("offered", "released").contains(state.asString())) {
            return WantedBearers.NONE;
        }
        SessionBodyReader reader = new SessionBodyReader();
        components.forEach(reader::addComponent);
        Octets octets = Octets.ofHex(token);
        return new WantedBearers(
                reader.bundles.stream()
                        .map(bundle -> new Binding(octets, List.copyOf(bundle.flows())))
                        .toList(),
                reader.downlinkAddresses);
    }

    private void addComponent(JsonNode component) {
        int number = number(component, "component");
        require(numbers.add(number), "two components have the number " + number);
        Bundle bundle = new Bundle(
                new TreeSet<>(Comparator.comparingInt(FlowId::component).thenComparingInt(FlowId::flow)),
                new HashSet<>());
        for (JsonNode flow : array(component, "flows")) {
            bundle.flows().add(new FlowId(number, number(flow, "flow")));
            flow.path("uplink")
                    .path("filters")
                    .forEach(filter -> bundle.filters().add("uplink" + identity(filter)));
            for (JsonNode filter : flow.path("downlink").path("filters")) {
                bundle.filters().add("downlink" + identity(filter));
                downlinkAddresses.add(destination(filter));
            }
        }
        if (bundle.filters().isEmpty()) {
            return; // The PDF refuses a context with no filter.
        }
        // Packets cannot tell apart components that share a filter, as those of a BUNDLE group do.
        for (Bundle other : List.copyOf(bundles)) {
            if (!Collections.disjoint(other.filters(), bundle.filters())) {
                bundles.remove(other);
                bundle.flows().addAll(other.flows());
                bundle.filters().addAll(other.filters());
            }
        }
        bundles.add(bundle);
    }

    private static String identity(JsonNode filter) {
        return Stream.of("protocol", "source", "destination", "port")
                .map(field -> " " + filter.path(field))
                .collect(Collectors.joining());
    }

    private static InetAddress destination(JsonNode filter) {
        JsonNode text = filter.path("destination");
        InetAddress address = text.isString() ? NetUtil.createInetAddressFromIpAddressString(text.asString()) : null;
        if (address == null) {
            throw new BadBearerRequestException("a downlink filter's destination is not an IP address");
        }
        return address;
    }

    private static JsonNode array(JsonNode parent, String field) {
        require(
                parent.path(field).isArray(),
                "the body lacks a list of " + field + ": send the session as the adapter returned it");
        return parent.path(field);
    }

    private static int number(JsonNode parent, String what) {
        JsonNode number = parent.path("number");
        require(
                number.isInt() && number.asInt() >= 1 && number.asInt() <= 0xFFFF,
                "a " + what + " has no number from 1 to 65535");
        return number.asInt();
    }

    private static void require(boolean holds, String cause) {
        if (!holds) {
            throw new BadBearerRequestException(cause);
        }
    }
}
