package io.sluice.system.kamailio;

import static org.awaitility.Awaitility.await;

import io.sluice.system.kamailio.SippProcess.Capture;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * A call flow through the proxy, written once for both ends. It becomes two SIPp scenarios, which {@link #play} takes
 * through one message at a time. A message is given as its extra headers, then its body if it has one.
 */
final class SipCallScript {
    private static final String VIAS = "Via: [[:print:]]*[[:space:]]+Via: [[:print:]]*";
    private static final Capture ROUTE = new Capture("route", "Route: [[:print:]]*");

    final String callId;
    final UserAgent caller;
    final UserAgent callee;
    private final KamailioProcess proxy;
    private final List<Executable> steps = new ArrayList<>();
    private String target;
    private String calleeTag = "callee";
    private String received = "";
    private int requests;

    /** Which ends are UEs of the proxy. Any other is the IMS core. */
    enum Served {
        CALLER,
        CALLEE,
        BOTH
    }

    /** A request that has been sent. */
    record Request(UserAgent from, UserAgent to, String method, int cseq, String uri, String toTag) {
        boolean isInitial() {
            return toTag.isEmpty();
        }
    }

    SipCallScript(KamailioProcess proxy, Path directory, Served served) throws IOException {
        this.proxy = proxy;
        callId = UUID.randomUUID() + "%26+?/$ru@ue.example";
        caller = new UserAgent(
                "alice", new SippProcess(directory, served == Served.CALLEE ? proxy.corePort : Ports.free(), callId));
        callee = new UserAgent(
                "bob", new SippProcess(directory, served == Served.CALLER ? proxy.corePort : Ports.free(), callId));
        target = served == Served.CALLER ? "sip:bob@ims.example" : callee.contact();
    }

    /** The initial INVITE is addressed to the proxy itself, as SIPp's own scenarios do it. */
    void dialTheProxy() {
        target = "sip:bob@127.0.0.1:" + proxy.port;
    }

    /** The messages that follow belong to the dialog with this tag of the callee. */
    void dialog(String tag) {
        calleeTag = tag;
    }

    Request invite(String... content) {
        Request invite = new Request(caller, callee, "INVITE", ++requests, target, "");
        relay(caller, request(invite, "INVITE", "", content), callee, "request=\"INVITE\"", vias(invite), ROUTE);
        return invite;
    }

    /** A request within the dialog. */
    Request send(UserAgent from, String method, String... content) {
        Request request = inDialog(from, method, ++requests);
        relay(
                from,
                request(request, method, request.toTag(), content),
                request.to(),
                "request=\"" + method + "\"",
                vias(request));
        return request;
    }

    void respond(Request request, int status, String... content) {
        String response = response(request, status, content);
        String expected = "response=\"" + status + "\"";
        if (status < 300 && request.isInitial()) {
            relay(request.to(), response, request.from(), expected, ROUTE);
        } else {
            relay(request.to(), response, request.from(), expected);
        }
        if (status >= 300 && request.method().equals("INVITE")) {
            await(request.to(), request.to().sipp.expect("request=\"ACK\""));
            acknowledgeFailure(request);
        }
    }

    /** The ACK of a 2xx. */
    void ack(Request invite, String... content) {
        Request ack = inDialog(invite.from(), "ACK", invite.cseq());
        relay(ack.from(), request(ack, "ACK", ack.toTag(), content), ack.to(), "request=\"ACK\"");
    }

    /** CANCEL and its 200, on each hop. */
    void cancel(Request invite) {
        relay(caller, request(invite, "CANCEL", ""), callee, "request=\"CANCEL\"");
        await(callee, callee.sipp.send(message("SIP/2.0 200 OK\n[last_Via:]\n[last_From:]\n[last_To:]\n[last_CSeq:]")));
        await(caller, caller.sipp.expect("response=\"200\""));
    }

    /** An initial INVITE that the proxy itself answers. */
    void inviteRefused(int status, String... content) {
        refused(new Request(caller, callee, "INVITE", ++requests, target, ""), status, content);
    }

    /** A re-INVITE that the proxy itself answers. */
    void reinviteRefused(UserAgent from, int status, String... content) {
        refused(inDialog(from, "INVITE", ++requests), status, content);
    }

    /** Runs once the messages so far have arrived, and before the next is sent. */
    void then(Executable check) {
        steps.add(check);
    }

    /** Like {@link #then}, but the check is given the text of the last message that arrived. */
    void onArrival(ThrowingConsumer<String> check) {
        steps.add(() -> check.accept(received));
    }

    void play() throws IOException {
        try (SippProcess calling = caller.sipp;
                SippProcess called = callee.sipp) {
            calling.start(proxy.port);
            called.start(proxy.port);
            for (Executable step : steps) {
                step.execute();
            }
        } catch (Throwable failure) {
            throw new AssertionError(
                    failure + "\nLast message:\n" + received + "\nCaller: " + caller.sipp.errors() + "\nCallee: "
                            + callee.sipp.errors() + "\nKamailio: " + proxy.log(),
                    failure);
        }
    }

    private void refused(Request invite, int status, String... content) {
        relay(
                invite.from(),
                request(invite, "INVITE", invite.toTag(), content),
                invite.from(),
                "response=\"" + status + "\"");
        acknowledgeFailure(invite);
    }

    private void acknowledgeFailure(Request invite) {
        await(invite.from(), invite.from().sipp.send(request(invite, "ACK", tag(invite.to()))));
    }

    private void relay(UserAgent from, String message, UserAgent to, String expected, Capture... captures) {
        from.sipp.sendOnCue(message);
        int arrived = to.sipp.expect(expected, captures);
        steps.add(() -> {
            from.sipp.cue();
            received = to.sipp.awaitStep(arrived);
        });
    }

    private void await(UserAgent end, int step) {
        steps.add(() -> end.sipp.awaitStep(step));
    }

    private Request inDialog(UserAgent from, String method, int cseq) {
        UserAgent to = from.equals(caller) ? callee : caller;
        return new Request(from, to, method, cseq, to.contact(), tag(to));
    }

    /** The request itself or, under another method, the CANCEL or ACK in its transaction. */
    private String request(Request request, String method, String toTag, String... content) {
        return message(
                method + " " + request.uri() + " SIP/2.0\n"
                        + "Via: SIP/2.0/UDP 127.0.0.1:[local_port];branch=z9hG4bK" + callId.substring(0, 8)
                        + request.method() + request.cseq() + "\n"
                        + (request.isInitial() ? "" : "[$route]\n")
                        + "Max-Forwards: 70\n"
                        + dialogHeaders(request, method, toTag, request.from()),
                content);
    }

    private String response(Request request, int status, String... content) {
        return message(
                "SIP/2.0 " + status + " Status\n[$" + vias(request).variable() + "]\n"
                        + (request.isInitial() ? "Record-[$route]\n" : "")
                        + dialogHeaders(request, request.method(), tag(request.to()), request.to()),
                content);
    }

    private String dialogHeaders(Request request, String method, String toTag, UserAgent sender) {
        return "From: <sip:" + request.from().name + "@ims.example>" + tag(request.from()) + "\n"
                + "To: <sip:" + request.to().name + "@ims.example>" + toTag + "\n"
                + "CSeq: " + request.cseq() + " " + method + "\n"
                + "Contact: <" + sender.contact() + ">";
    }

    private String tag(UserAgent end) {
        return ";tag=" + (end.equals(caller) ? "caller" : calleeTag);
    }

    private static Capture vias(Request request) {
        return new Capture("vias" + request.cseq(), VIAS);
    }

    private static String message(String start, String... content) {
        StringBuilder text = new StringBuilder(start).append("\nCall-ID: [call_id]\n");
        for (String lines : content) {
            text.append(lines).append('\n');
        }
        // Content-Length comes last: in a message with no body, SIPp drops the headers after it.
        int blankLine = text.indexOf("\n\n");
        return text.insert(blankLine < 0 ? text.length() : blankLine + 1, "Content-Length: [len]\n")
                .toString();
    }

    /** A user agent. */
    record UserAgent(String name, SippProcess sipp) {
        String contact() {
            return "sip:" + name + "@127.0.0.1:" + sipp.port;
        }
    }
}
