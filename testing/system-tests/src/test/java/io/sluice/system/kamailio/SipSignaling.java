package io.sluice.system.kamailio;

import io.sluice.system.kamailio.SipCallScript.Served;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** SIP over UDP, through a Kamailio with one worker. */
final class SipSignaling implements Signaling {
    private final List<String> invites = new ArrayList<>();
    private final List<UdpUserAgent> responders = new ArrayList<>();
    private final KamailioProcess proxy;
    private final Served served;
    private UdpCall call;

    SipSignaling(KamailioProcess proxy, End ue) {
        this.proxy = proxy;
        this.served = ue == End.CALLER ? Served.CALLER : Served.CALLEE;
    }

    @Override
    public String callId() {
        return call.callId;
    }

    @Override
    public int invite(End from, String sdp) throws IOException {
        if (invites.isEmpty()) {
            call = new UdpCall(proxy, served, body(sdp));
            invites.add(call.invite());
        } else {
            invites.add(call.send(from == End.CALLER ? call.caller : call.callee, "INVITE", body(sdp)));
        }
        responders.add(from == End.CALLER ? call.callee : call.caller);
        return invites.size() - 1;
    }

    /** Does not wait for it to arrive, since the proxy drops one that comes after the 200. */
    @Override
    public void progress(int invite, String sdp) throws IOException {
        responders.get(invite).send(call.response(invites.get(invite), 183, "P-Early-Media: sendonly", body(sdp)));
        responders.get(invite).settle();
    }

    @Override
    public void accept(int invite, String sdp) throws IOException {
        call.respond(invites.get(invite), 200, body(sdp));
        call.ack(invites.get(invite));
    }

    @Override
    public void reject(int invite) throws IOException {
        call.respond(invites.get(invite), 500);
    }

    @Override
    public void close() {
        if (call != null) {
            call.close();
        }
    }

    private static String body(String sdp) {
        return "Content-Type: application/sdp\n\n" + sdp;
    }
}
