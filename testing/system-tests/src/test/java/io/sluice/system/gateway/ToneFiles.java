package io.sluice.system.gateway;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** WAV files of 8 kHz mono: one with a tone for a phone to play, and recordings in which to look for it. */
final class ToneFiles {
    private static final int SAMPLE_RATE = 8000;
    private static final int FRAME = 160;
    private static final int TONE_HERTZ = 400;
    private static final int WAV_HEADER_BYTES = 44;

    private ToneFiles() {}

    /** The tone's amplitude in each 20 ms frame of the recordings whose names end like this. */
    static List<Double> amplitudes(Path directory, String suffix) throws IOException {
        List<Double> amplitudes = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(suffix)).toList()) {
                ByteBuffer wav = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
                for (int at = WAV_HEADER_BYTES; at + 2 * FRAME <= wav.limit(); at += 2 * FRAME) {
                    amplitudes.add(amplitude(wav, at));
                }
            }
        }
        return amplitudes;
    }

    /** How many of those frames hold the tone. */
    static int framesOfTone(Path directory, String suffix) throws IOException {
        return (int) amplitudes(directory, suffix).stream()
                .filter(amplitude -> amplitude > 4000)
                .count();
    }

    /** Five minutes of the tone, because baresip hangs up at the end of the file. */
    static Path tone(Path directory) throws IOException {
        Path file = directory.resolve("tone.wav");
        if (Files.exists(file)) {
            return file;
        }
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
        return file;
    }

    /** One term of the frame's Fourier transform. */
    private static double amplitude(ByteBuffer wav, int frame) {
        double sine = 0;
        double cosine = 0;
        for (int i = 0; i < FRAME; i++) {
            sine += wav.getShort(frame + 2 * i) * Math.sin(phase(i));
            cosine += wav.getShort(frame + 2 * i) * Math.cos(phase(i));
        }
        return 2 * Math.hypot(sine, cosine) / FRAME;
    }

    private static double phase(int sample) {
        return 2 * Math.PI * TONE_HERTZ * sample / SAMPLE_RATE;
    }
}
