package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** A softphone of the tests' PBX. It answers by itself, plays a tone in each call, and records what it hears. */
final class PbxPhone implements AutoCloseable {
    private static final String LINPHONE_PROMPT = "linphonec> ";

    private final SluiceProcess process;
    private final Path directory;
    private final Console console;

    /** How a program is told to do something, and what it prints. */
    private record Console(String dial, String hangUp, String ended) {}

    private PbxPhone(SluiceProcess process, Path directory, Console console) {
        this.process = process;
        this.directory = directory;
        this.console = console;
    }

    /** {@code proxy} is a SIP URI. Any user but "outside" registers through it. */
    static PbxPhone baresip(LabPrograms programs, NetworkNamespace host, String user, String address, String proxy)
            throws IOException {
        Path directory = Files.createTempDirectory(programs.directory(), user);
        boolean ipv6 = address.contains(":");
        Files.writeString(directory.resolve("config"), """
                sip_listen %s:5062
                net_interface %s
                dns_server 127.0.0.1:53
                audio_source aufile,%s
                audio_player aubridge,speaker
                audio_alert aubridge,bell
                snd_path %s
                module_path /usr/lib/baresip/modules
                module stdio.so
                module g711.so
                module aufile.so
                module aubridge.so
                module sndfile.so
                module_app account.so
                module_app menu.so
                """.formatted(
                ipv6 ? "[" + address + "]" : address, address, ToneFiles.tone(programs.directory()), directory));
        Files.writeString(
                directory.resolve("accounts"),
                "<sip:%s@pbx.example>;auth_pass=open-sesame;regint=%d;outbound=\"%s\";audio_codecs=PCMU;answermode=auto\n"
                        .formatted(user, user.equals("outside") ? 0 : 600, proxy));
        SluiceProcess process =
                programs.start(host, "baresip", List.of(ipv6 ? "-6" : "-4", "-f", directory.toString()));
        awaiting()
                .atMost(Duration.ofSeconds(30))
                .untilAsserted(() ->
                        assertThat(process.output()).contains(user.equals("outside") ? "baresip is ready" : "200 OK"));
        return new PbxPhone(process, directory, new Console("/dial", "/hangup", "terminated"));
    }

    static PbxPhone linphone(LabPrograms programs, NetworkNamespace host, String user, String proxy)
            throws IOException {
        Path directory = Files.createTempDirectory(programs.directory(), user);
        Files.createDirectories(directory.resolve(".local/share/linphone"));
        Path settings = Files.writeString(
                directory.resolve("linphonerc"), """
                [sip]
                sip_port=5064
                sip_tcp_port=-1
                sip_tls_port=-1
                use_ipv6=%d
                verify_server_certs=0
                verify_server_cn=0
                default_proxy=0
                [rtp]
                audio_rtp_port=7078
                [sound]
                echocancellation=0
                [audio_codec_0]
                mime=PCMU
                rate=8000
                channels=1
                enabled=1
                [auth_info_0]
                username=%2$s
                passwd=open-sesame
                [proxy_0]
                reg_proxy=<%3$s>
                reg_route=<%3$s;lr>
                reg_identity=sip:%2$s@pbx.example
                reg_sendregister=1
                publish=0
                """.formatted(proxy.contains("[") ? 1 : 0, user, proxy));
        SluiceProcess process = programs.start(
                host,
                "env",
                List.of(
                        "HOME=" + directory,
                        "stdbuf",
                        "-oL",
                        Checkout.program("linphonec").toString(),
                        "-a",
                        "-c",
                        settings.toString()));
        process.awaitOutput(LINPHONE_PROMPT);
        // Of lines that arrive together, version 5.3 obeys only the last.
        for (String command : List.of(
                "soundcard use files",
                "play " + ToneFiles.tone(programs.directory()),
                "record " + directory.resolve("heard-dec.wav"))) {
            int prompt = process.output().lastIndexOf(LINPHONE_PROMPT);
            process.type(command + "\n");
            awaiting().until(() -> process.output().lastIndexOf(LINPHONE_PROMPT) > prompt);
        }
        awaiting().pollInterval(Duration.ofMillis(200)).untilAsserted(() -> {
            process.type("status register\n");
            assertThat(process.output()).contains("registered, identity=");
        });
        return new PbxPhone(process, directory, new Console("call", "terminate", "ended"));
    }

    void dial(String user) throws IOException {
        process.type(console.dial + " sip:" + user + "@pbx.example\n");
    }

    /** This and the next two are linphone's. It ignores commands until its hold is answered. */
    void hold() throws IOException {
        process.type("pause\n");
        process.awaitOutput("is now paused");
    }

    void resume() throws IOException {
        process.type("resume\n");
    }

    void transferTo(String user) throws IOException {
        process.type("transfer sip:" + user + "@pbx.example\n");
    }

    void hangUp() throws IOException {
        process.type(console.hangUp + "\n");
    }

    int endedCalls() {
        return (int)
                output().lines().filter(line -> line.contains(console.ended)).count();
    }

    /** Waits until its recordings have half a second more of the tone. */
    void awaitTone() throws IOException {
        AtomicInteger least = new AtomicInteger(framesOfTone());
        awaiting()
                .pollInterval(Duration.ofMillis(200))
                .atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> {
                    int frames = framesOfTone();
                    // linphone begins its recording anew in each call.
                    assertThat(frames).as(output()).isGreaterThan(least.accumulateAndGet(frames, Math::min) + 25);
                });
    }

    String output() {
        return process.output();
    }

    @Override
    public void close() {
        process.close();
    }

    int framesOfTone() throws IOException {
        return ToneFiles.framesOfTone(directory, "-dec.wav");
    }
}
