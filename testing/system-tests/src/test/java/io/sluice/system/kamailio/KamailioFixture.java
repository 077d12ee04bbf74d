package io.sluice.system.kamailio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Sluice, the example Kamailio in front of it, and an emulated GGSN with two UEs. Each test class gets its own. */
abstract class KamailioFixture {
    static final String KEY = "key-of-the-kamailio-test";
    static final String TOKEN = "P-Media-Authorization";
    static final String CHARGING = "P-Charging-Vector";
    static final AudioEndpoint ALICE = new AudioEndpoint("192.0.2.11", 41000);
    static final AudioEndpoint BOB = new AudioEndpoint("198.51.100.22", 42000);
    static final AudioEndpoint VOICEMAIL = new AudioEndpoint("203.0.113.33", 43000);

    /** Longer than the 201 characters that fit on a connection that stays open. */
    static final String LONG_KEY = "long-key".repeat(30);

    @TempDir
    static Path directory;

    static RunningServices sluice;
    static KamailioProcess kamailio;
    static Ggsn ggsn;

    final EmulatedUe alice = new EmulatedUe(ggsn, ALICE);
    final EmulatedUe bob = new EmulatedUe(ggsn, BOB);

    /** Starts everything but Kamailio, whose settings are the test class's to choose. */
    @BeforeAll
    static void startSluice() {
        Checkout.program("kamailio");
        sluice = RunningServices.start(
                StandaloneApplication.temporary(),
                List.of(
                        "--sluice.timers.session-release=300ms",
                        "--spring.data.redis.timeout=30s",
                        "--sluice.api.keys=" + KEY + "," + LONG_KEY));
        ggsn = Ggsn.builder().pepId("ggsn1").pdf("pdf.localhost", sluice.go()).build();
        ggsn.connect("pdf.localhost").join();
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {ggsn, kamailio, sluice}) {
            if (started != null) {
                started.close();
            }
        }
    }

    @AfterEach
    void theLogHasNoTokenKeyOrScriptError() throws IOException {
        assertThat(kamailio.log())
                .doesNotContain(KEY)
                .doesNotContainPattern("[0-9A-Fa-f]{64}")
                .doesNotContain("ERROR");
    }

    /** The path of the call's only session. */
    static String path(String callId) {
        JsonNode found =
                get("/v1/sessions?callId=" + URLEncoder.encode(callId, UTF_8)).path("sessions");
        assertThat(found).hasSize(1);
        return "/v1/sessions/" + found.path(0).path("id").asString();
    }

    static String state(String callId) {
        return get(path(callId)).path("state").asString();
    }

    static JsonNode get(String path) {
        return new PcscfClient(sluice.rest(), KEY).get(path).ok();
    }

    static String header(String message, String name) {
        List<String> lines =
                message.lines().filter(line -> line.startsWith(name + ": ")).toList();
        assertThat(lines).as(name).hasSize(1);
        return lines.get(0).substring(name.length() + 2);
    }
}
