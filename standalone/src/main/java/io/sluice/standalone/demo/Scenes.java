package io.sluice.standalone.demo;

import io.sluice.standalone.client.SampleSdp;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** The calls of the demo. */
final class Scenes {
    private static final SampleSdp UE = SampleSdp.at("192.0.2.1");
    private static final SampleSdp FAR_END = SampleSdp.at("198.51.100.9");

    private Scenes() {}

    static void all(Stage stage) {
        call(
                stage,
                "A voice call",
                UE.audio(49170, 49).bytes(),
                FAR_END.audio(30000, 41).bytes());
        video(stage);
        refusedBundling(stage);
        forking(stage);
        hold(stage);
    }

    /** One offer and answer, from the first SDP to the revocation. */
    static void call(Stage stage, String title, byte[] offer, byte[] answer) {
        stage.begin(title);
        stage.sdp("offer", "ue", null, offer);
        JsonNode session = stage.sdp("answer", "network", null, answer);
        List<int[]> bearers = bearers(session);
        if (bearers.isEmpty()) {
            stage.note("No component is live, so there is nothing to authorize.");
        }
        bearers.forEach(stage::activate);
        stage.sendPackets("before the call is answered");
        stage.post("confirm", "200 OK", Map.of());
        stage.sendPackets("after it is answered");
        stage.release();
    }

    private static void video(Stage stage) {
        stage.begin("A video call over IPv6, on two bearers");
        stage.sdp(
                "offer",
                "network",
                null,
                SampleSdp.at("2001:db8:2::9").audio(30000, 41).video(30010, 512).bytes());
        stage.sdp(
                "answer",
                "ue",
                null,
                SampleSdp.at("2001:db8:1::1")
                        .audio(49170, 41)
                        .video(49180, 1024)
                        .bytes());
        stage.activate(1);
        stage.activate(2);
        stage.post("confirm", "200 OK", Map.of());
        stage.hangUp();
    }

    private static void refusedBundling(Stage stage) {
        stage.begin("A refused bundling");
        stage.sdp("offer", "ue", null, UE.audio(49170, 41).video(49180, 512).bytes());
        stage.sdp(
                "answer",
                "network",
                null,
                FAR_END.with("a=group:SRF a", "a=group:SRF v")
                        .audio(30000, 41)
                        .with("a=mid:a")
                        .video(30010, 512)
                        .with("a=mid:v")
                        .bytes());
        stage.note("The answer keeps audio and video apart; the UE asks for them together.");
        stage.activate(1, 2);
        stage.hangUp();
    }

    /** The example of TS 29.207 5.2.2.2. */
    private static void forking(Stage stage) {
        stage.begin("Forking: three phones ring, at 10, 30 and 20 kbit/s");
        stage.sdp(
                "offer",
                "ue",
                null,
                UE.with("m=audio 49170 RTP/AVP 97", "a=rtcp-mux").bytes());
        stage.sdp("answer", "network", "a", fork("198.51.100.1", 10));
        stage.activate(1);
        stage.sdp("answer", "network", "b", fork("198.51.100.2", 30));
        stage.sdp("answer", "network", "c", fork("198.51.100.3", 20));
        stage.post("confirm", "200 OK, c", Map.of("dialog", "c"));
        stage.hangUp();
    }

    private static void hold(Stage stage) {
        SampleSdp ue = UE.audio(49170, 41);
        SampleSdp farEnd = FAR_END.audio(30000, 41);
        stage.begin("Hold and resume");
        stage.sdp("offer", "ue", null, ue.bytes());
        stage.sdp("answer", "network", null, farEnd.bytes());
        stage.post("confirm", "200 OK", Map.of());
        stage.activate(1);
        stage.note("The UE holds the call: sendonly, answered by recvonly.");
        stage.sdp("offer", "ue", null, ue.with("a=sendonly").bytes());
        stage.sdp("answer", "network", null, farEnd.with("a=recvonly").bytes());
        stage.sendPackets("on hold");
        stage.note("The UE resumes.");
        stage.sdp("offer", "ue", null, ue.bytes());
        stage.sdp("answer", "network", null, farEnd.bytes());
        stage.hangUp();
    }

    private static byte[] fork(String address, int kilobits) {
        return SampleSdp.at(address)
                .with("m=audio 30000 RTP/AVP 97", "b=AS:" + kilobits, "b=RS:0", "b=RR:0", "a=rtcp-mux")
                .bytes();
    }

    /** What a UE would ask for: a bearer for each group, and one for everything else. */
    private static List<int[]> bearers(JsonNode session) {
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
