package io.sluice.system.kamailio;

import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A call through the proxy between two {@link UdpUserAgent}s. It writes correct messages, which a test may alter before
 * it sends them. A message's content is its extra headers, then its body if it has one.
 */
final class UdpCall implements AutoCloseable {
    final String callId = UUID.randomUUID() + "@ue.example";
    final UdpUserAgent caller;
    final UdpUserAgent callee;
    /** The first INVITE as it was sent. */
    final String firstInvite;

    private final Served served;
    private List<String> calleeRoute = List.of();
    private List<String> callerRoute = List.of();
    private int requests;

    UdpCall(KamailioProcess proxy, Served served, String... content) throws IOException {
        this.served = served;
        caller = served == Served.CALLEE
                ? new UdpUserAgent("alice", "127.0.0.1", proxy.corePort, proxy)
                : new UdpUserAgent("alice", "127.0.0.2", Ports.free(), proxy);
        callee = served == Served.CALLER
                ? new UdpUserAgent("bob", "127.0.0.1", proxy.corePort, proxy)
                : new UdpUserAgent("bob", "127.0.0.3", Ports.free(), proxy);
        String target = served == Served.CALLER ? "sip:bob@ims.example" : callee.contact();
        List<String> recorded = served == Served.CALLEE ? List.of("Record-Route: " + coreRoute(caller)) : List.of();
        firstInvite = message(head(caller, "INVITE", target, ++requests, ""), recorded, content);
    }

    /** The party that is a UE of the proxy; the caller if both are. */
    UdpUserAgent ue() {
        return served == Served.CALLEE ? callee : caller;
    }

    UdpUserAgent other(UdpUserAgent party) {
        return party.equals(caller) ? callee : caller;
    }

    /** Sends the first INVITE, and returns it as it arrives. The core records its own route, as an S-CSCF does. */
    String invite() throws IOException {
        String arrived = deliver(caller, firstInvite);
        calleeRoute = values(arrived, "Record-Route");
        callerRoute = new ArrayList<>(calleeRoute);
        Collections.reverse(callerRoute);
        if (served == Served.CALLER) {
            callerRoute.add(coreRoute(callee));
        }
        return arrived;
    }

    /** Writes the next request within the dialog. */
    String request(UdpUserAgent from, String method, String... content) {
        return request(from, method, ++requests, content);
    }

    /** Sends the next request within the dialog, and returns it as it arrives. */
    String send(UdpUserAgent from, String method, String... content) throws IOException {
        return deliver(from, request(from, method, content));
    }

    /** Acknowledges the 2xx to this INVITE, and returns the ACK as it arrives. */
    String ack(String invite, String... content) throws IOException {
        int cseq = Integer.parseInt(values(invite, "CSeq").get(0).split(" ", -1)[0]);
        return deliver(author(invite), request(author(invite), "ACK", cseq, content));
    }

    /** Writes a response to a request as it arrived. */
    String response(String request, int status, String... content) {
        UdpUserAgent responder = other(author(request));
        List<String> headers = new ArrayList<>();
        if (served == Served.CALLER && request.contains("\nRecord-Route: ")) {
            headers.add("Record-Route: " + coreRoute(callee));
        }
        request.lines()
                .filter(line -> line.matches("(Via|Record-Route|From|Call-ID|CSeq): .*"))
                .forEach(headers::add);
        headers.add("To: " + address(responder) + tag(responder));
        headers.add("Contact: <" + responder.contact() + ">");
        return message("SIP/2.0 " + status + " Status", headers, content);
    }

    /** Sends a response, and returns it as it arrives. */
    String respond(String request, int status, String... content) throws IOException {
        return deliver(other(author(request)), response(request, status, content));
    }

    /** Sends a message, and returns it as it arrives at the other end. */
    String deliver(UdpUserAgent from, String message) throws IOException {
        from.send(message);
        boolean response = message.startsWith("SIP/2.0 ");
        return other(from).receive(message.substring(0, response ? "SIP/2.0 200".length() : message.indexOf(' ')));
    }

    @Override
    public void close() {
        caller.close();
        callee.close();
    }

    private String request(UdpUserAgent from, String method, int cseq, String... content) {
        // The core has used up its own entry by the time that the proxy sees its request.
        List<String> route = (from.equals(caller) ? callerRoute : calleeRoute)
                .stream()
                        .filter(entry -> !entry.equals(coreRoute(from)))
                        .map(entry -> "Route: " + entry)
                        .toList();
        return message(head(from, method, other(from).contact(), cseq, tag(other(from))), route, content);
    }

    private String head(UdpUserAgent from, String method, String target, int cseq, String toTag) {
        return String.join(
                "\n",
                method + " " + target + " SIP/2.0",
                "Via: SIP/2.0/UDP " + from.hostAndPort() + ";branch=z9hG4bK" + UUID.randomUUID(),
                "Max-Forwards: 70",
                "From: " + address(from) + tag(from),
                "To: " + address(other(from)) + toTag,
                "Call-ID: " + callId,
                "CSeq: " + cseq + " " + method,
                "Contact: <" + from.contact() + ">");
    }

    private UdpUserAgent author(String request) {
        return values(request, "From").get(0).startsWith(address(caller)) ? caller : callee;
    }

    private static String message(String start, List<String> headers, String... content) {
        return Stream.of(List.of(start), headers, List.of(content))
                .flatMap(List::stream)
                .collect(Collectors.joining("\n"));
    }

    private static List<String> values(String message, String header) {
        return message.lines()
                .filter(line -> line.startsWith(header + ": "))
                .map(line -> line.substring(header.length() + 2))
                .toList();
    }

    private static String coreRoute(UdpUserAgent core) {
        return "<sip:scscf@" + core.hostAndPort() + ";lr>";
    }

    private static String address(UdpUserAgent party) {
        return "<sip:" + party.name + "@ims.example>";
    }

    private static String tag(UdpUserAgent party) {
        return ";tag=" + party.name + "-tag";
    }
}
