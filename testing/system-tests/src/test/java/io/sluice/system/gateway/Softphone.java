package io.sluice.system.gateway;

import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.testing.SluiceProcess;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** A headless baresip that plays a tone, or records what it hears. */
final class Softphone {
    private static final int SAMPLE_RATE = 8000;
    private static final int FRAME = 160;
    private static final int TONE_HERTZ = 400;
    private static final int WAV_HEADER_BYTES = 44;

    private final NetworkNamespace host;
    private final Path directory;
    private final SluiceProcess process;

    static Softphone playingATone(LabPrograms programs, NetworkNamespace host, String user, String address)
            throws IOException {
        Path tone = programs.directory().resolve("tone.wav");
        writeTone(tone);
        return new Softphone(programs, host, user, address, "aufile," + tone);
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
        return toneAmplitudes().size();
    }

    /** The number of those that hold the tone. */
    int framesOfTone() throws IOException {
        return (int)
                toneAmplitudes().stream().filter(amplitude -> amplitude > 4000).count();
    }

    private List<Double> toneAmplitudes() throws IOException {
        List<Double> amplitudes = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith("-enc.wav")).toList()) {
                ByteBuffer wav = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
                for (int at = WAV_HEADER_BYTES; at + 2 * FRAME <= wav.limit(); at += 2 * FRAME) {
                    amplitudes.add(toneAmplitude(wav, at));
                }
            }
        }
        return amplitudes;
    }

    /** One term of the frame's Fourier transform. */
    private static double toneAmplitude(ByteBuffer wav, int frame) {
        double sine = 0;
        double cosine = 0;
        for (int i = 0; i < FRAME; i++) {
            sine += wav.getShort(frame + 2 * i) * Math.sin(phase(i));
            cosine += wav.getShort(frame + 2 * i) * Math.cos(phase(i));
        }
        return 2 * Math.hypot(sine, cosine) / FRAME;
    }

    /** Five minutes of it, because baresip hangs up at the end of the file. */
    private static void writeTone(Path file) throws IOException {
        int samples = 300 * SAMPLE_RATE;
        ByteBuffer pcm = ByteBuffer.allocate(2 * samples);
        for (int i = 0; i < samples; i++) {
            pcm.putShort((short) (8000 * Math.sin(phase(i % FRAME))));
        }
        AudioFormat format = new AudioFormat(SAMPLE_RATE, Short.SIZE, 1, true, true);
        AudioSystem.write(
                new AudioInputStream(new ByteArrayInputStream(pcm.array()), format, samples),
                AudioFileFormat.Type.WAVE,
                file.toFile());
    }

    private static double phase(int sample) {
        return 2 * Math.PI * TONE_HERTZ * sample / SAMPLE_RATE;
    }
}
