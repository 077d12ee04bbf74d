package io.sluice.system.gateway;

import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A headless baresip that plays a tone, or records what it hears. */
final class Softphone {

    private final NetworkNamespace host;
    private final Path directory;
    private final SluiceProcess process;

    static Softphone playingATone(LabPrograms programs, NetworkNamespace host, String user, String address)
            throws IOException {

        return new Softphone(programs, host, user, address, "aufile," + ToneFiles.tone(programs.directory()));
    }

    /** Its microphone is wired to its speaker and recorded, because baresip's recording of received audio ends at a hold. */
    static Softphone recording(LabPrograms programs, NetworkNamespace host, String user, String address)
            throws IOException {
        return new Softphone(programs, host, user, address, "aubridge,speaker");
    }

    private Softphone(LabPrograms programs, NetworkNamespace host, String user, String address, String microphone)
            throws IOException {
        this.host = host;
        directory = Files.createDirectory(programs.directory().resolve(user));
        Files.writeString(directory.resolve("config"), """
                sip_listen %1$s:5060
                net_interface %1$s
                dns_server 127.0.0.1:53
                audio_source %3$s
                audio_player aubridge,speaker
                audio_alert aubridge,bell
                snd_path %2$s
                cons_listen 127.0.0.1:5555
                module_path /usr/lib/baresip/modules
                module g711.so
                module aufile.so
                module aubridge.so
                module sndfile.so
                module cons.so
                module_app account.so
                module_app menu.so
                """.formatted(address, directory, microphone));
        Files.writeString(
                directory.resolve("accounts"),
                "<sip:%s@%s>;regint=0;outbound=\"sip:%s\";audio_codecs=PCMU\n"
                        .formatted(user, address, LabPrograms.PROXY));

        process = programs.start(host, "baresip", List.of("-4", "-f", directory.toString()));
        process.awaitOutput("baresip is ready");
    }

    /** Types a command, such as {@code /hold}, at its console. */
    void command(String line) throws IOException {
        try (DatagramChannel socket = host.udp("127.0.0.1", 0)) {
            socket.send(
                    ByteBuffer.wrap((line + "\n").getBytes(UTF_8)),
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), 5555));
        }
    }

    /** Puts the call on hold. That makes baresip replace its speaker, so the microphone is wired to it again. */
    void hold() throws IOException {
        command("/hold");
        eventually(() -> assertThat(process.output()).containsSubsequence("call: hold", "player started"));
        command("/auplay aubridge,new-speaker");
        command("/ausrc aubridge,new-speaker");
    }

    void kill() {
        process.close();
    }

    void awaitOutput(String text) {
        process.awaitOutput(text);
    }

    /** The number of 20 ms frames in its recording. */
    int frames() throws IOException {
        return ToneFiles.amplitudes(directory, "-enc.wav").size();
    }

    /** The number of those that hold the tone. */
    int framesOfTone() throws IOException {
        return ToneFiles.framesOfTone(directory, "-enc.wav");
    }
}
