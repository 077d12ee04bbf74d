package io.sluice.standalone.demo;

import io.sluice.standalone.client.SampleSdp;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** The calls of the demo. */
final class DemoCalls {
    private static final SampleSdp UE = SampleSdp.at("192.0.2.1");
    private static final SampleSdp FAR_END = SampleSdp.at("198.51.100.9");

    private DemoCalls() {}

    static void playAll(CallPlayer player) {
        playCall(
                player,
                "A voice call",
                UE.audio(49170, 49).bytes(),
                FAR_END.audio(30000, 41).bytes());
        playVideoCall(player);
        playRefusedBundling(player);
        playForking(player);
        playHoldAndResume(player);
    }

    /** Plays a call with one offer and answer, from the first SDP to the revocation. */
    static void playCall(CallPlayer player, String title, byte[] offer, byte[] answer) {
        player.beginCall(title);
        player.postSdp("offer", "ue", null, offer);
        JsonNode session = player.postSdp("answer", "network", null, answer);
        List<int[]> bearers = componentsByBearer(session);
        if (bearers.isEmpty()) {
            player.note("No component is live, so there is nothing to authorize.");
        }
        bearers.forEach(player::activateBearer);
        player.sendPackets("before the call is answered");
        player.post("confirm", "200 OK", Map.of());
        player.sendPackets("after it is answered");
        player.releaseAndAwaitRevocation();
    }

    private static void playVideoCall(CallPlayer player) {
        player.beginCall("A video call over IPv6, on two bearers");
        player.postSdp(
                "offer",
                "network",
                null,
                SampleSdp.at("2001:db8:2::9").audio(30000, 41).video(30010, 512).bytes());
        player.postSdp(
                "answer",
                "ue",
                null,
                SampleSdp.at("2001:db8:1::1")
                        .audio(49170, 41)
                        .video(49180, 1024)
                        .bytes());
        player.activateBearer(1);
        player.activateBearer(2);
        player.post("confirm", "200 OK", Map.of());
        player.releaseAndDeactivate();
    }

    private static void playRefusedBundling(CallPlayer player) {
        player.beginCall("A refused bundling");
        player.postSdp(
                "offer", "ue", null, UE.audio(49170, 41).video(49180, 512).bytes());
        player.postSdp(
                "answer",
                "network",
                null,
                FAR_END.with("a=group:SRF a", "a=group:SRF v")
                        .audio(30000, 41)
                        .with("a=mid:a")
                        .video(30010, 512)
                        .with("a=mid:v")
                        .bytes());
        player.note("The answer keeps audio and video apart; the UE asks for them together.");
        player.activateBearer(1, 2);
        player.releaseAndDeactivate();
    }

    /** The example of TS 29.207 5.2.2.2. */
    private static void playForking(CallPlayer player) {
        player.beginCall("Forking: three phones ring, at 10, 30 and 20 kbit/s");
        player.postSdp(
                "offer",
                "ue",
                null,
                UE.with("m=audio 49170 RTP/AVP 97", "a=rtcp-mux").bytes());
        player.postSdp("answer", "network", "a", forkAnswer("198.51.100.1", 10));
        player.activateBearer(1);
        player.postSdp("answer", "network", "b", forkAnswer("198.51.100.2", 30));
        player.postSdp("answer", "network", "c", forkAnswer("198.51.100.3", 20));
        player.post("confirm", "200 OK, c", Map.of("dialog", "c"));
        player.releaseAndDeactivate();
    }

    private static void playHoldAndResume(CallPlayer player) {
        SampleSdp ue = UE.audio(49170, 41);
        SampleSdp farEnd = FAR_END.audio(30000, 41);
        player.beginCall("Hold and resume");
        player.postSdp("offer", "ue", null, ue.bytes());
        player.postSdp("answer", "network", null, farEnd.bytes());
        player.post("confirm", "200 OK", Map.of());
        player.activateBearer(1);
        player.note("The UE holds the call: sendonly, answered by recvonly.");
        player.postSdp("offer", "ue", null, ue.with("a=sendonly").bytes());
        player.postSdp("answer", "network", null, farEnd.with("a=recvonly").bytes());
        player.sendPackets("on hold");
        player.note("The UE resumes.");
        player.postSdp("offer", "ue", null, ue.bytes());
        player.postSdp("answer", "network", null, farEnd.bytes());
        player.releaseAndDeactivate();
    }

    private static byte[] forkAnswer(String address, int kilobits) {
        return SampleSdp.at(address)
                .with("m=audio 30000 RTP/AVP 97", "b=AS:" + kilobits, "b=RS:0", "b=RR:0", "a=rtcp-mux")
                .bytes();
    }

    /** Divides the components among bearers as a UE would: one bearer for each group, and one for all the rest. */
    private static List<int[]> componentsByBearer(JsonNode session) {
        Set<Integer> rest = new LinkedHashSet<>();
        session.path("components")
                .forEach(component -> rest.add(component.path("number").asInt()));
        List<int[]> bearers = new ArrayList<>();
        for (JsonNode group : session.path("groups")) {
            bearers.add(group.valueStream()
                    .map(JsonNode::asInt)
                    .filter(rest::remove)
                    .mapToInt(Integer::intValue)
                    .toArray());
        }
        bearers.add(rest.stream().mapToInt(Integer::intValue).toArray());
        bearers.removeIf(components -> components.length == 0);
        return bearers;
    }
}
