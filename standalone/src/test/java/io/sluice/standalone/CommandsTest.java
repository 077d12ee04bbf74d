package io.sluice.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that start no service, run in this process. */
class CommandsTest {

    private static String vector(String name) throws IOException {
        return Files.readAllLines(Checkout.shared("vectors/go-messages.txt")).stream()
                .filter(line -> line.startsWith(name + "\t"))
                .findFirst()
                .orElseThrow()
                .split("\t", -1)[2];
    }

    @Test
    void explainNamesTheLineBehindARate() {
        CommandResult explained = CommandResult.run("explain", VoiceSdp.OFFER, VoiceSdp.ANSWER);

        assertThat(explained.exitCode()).as(explained.err()).isZero();
        assertThat(explained.out()).contains("41000", "b=AS:41", "of the answer", "class A");
    }

    @Test
    void explainTakesAQosClassFromTheSettingsAndKeepsTheRate() {
        CommandResult explained =
                CommandResult.run("explain", VoiceSdp.OFFER, VoiceSdp.ANSWER, "--sluice.qos.classes.audio=C");

        assertThat(explained.exitCode()).as(explained.err()).isZero();
        assertThat(explained.out()).contains("41000", "b=AS:41", "of the answer", "class C");
    }

    @Test
    void explainNamesTheFileAndLineOfUnusableSdp(@TempDir Path directory) throws IOException {
        Path bad =
                Files.writeString(directory.resolve("bad.sdp"), "v=0\nc=IN IP4 192.0.2.1\nm=audio 70000 RTP/AVP 0\n");

        CommandResult refused = CommandResult.run("explain", bad.toString(), bad.toString());

        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.err()).contains("bad.sdp", "line 3", "port").hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            open | OPN ggsn1
            capabilities | 20 supported classes
            provision | bindings at most 16
            request | PDF pdf.example.net
            authorize | downlink: class A, 51600 bit/s
            report-charging | GCID 0000A1B2 at GGSN 192.0.2.77
            gate | open   UDP any > 198.51.100.9 port 30000
            refuse | reason invalidBundling
            delete | DRQ tear
            """)
    void decodePrintsWhatAMessageMeans(String name, String meaning) throws IOException {
        assertThat(CommandResult.run("decode", vector(name)).out()).contains(meaning);
    }

    @Test
    void decodePrintsAToken() {
        String token = new Token("pdf.example.org", Octets.ofHex("c0ffee")).hex();

        assertThat(CommandResult.run("decode", token).out()).contains("PDF pdf.example.org", "C0FFEE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            xyz              | That is not hex                            | an even number of the digits
            0004ffff         | That is neither a COPS message nor a token | attribute at byte 2 has a bad length
            10018009000000ff | That is not a Go message (COPS error 3)    | cannot be 255 bytes long
            """)
    void decodeRefusesBadInputInOneLineThatNamesTheCause(String input, String verdict, String cause) {
        CommandResult refused = CommandResult.run("decode", input);

        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.err()).startsWith(verdict).contains(cause).hasLineCount(1);
    }

    @Test
    void aMistypedOptionIsNotTakenForASetting() {
        assertThat(CommandResult.run("demo", "--ofer=x").err()).startsWith("Unknown option --ofer");
    }

    @Test
    void explainReadsASettingsFile(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("sluice.yaml"), "sluice.qos.classes.audio: D\n");

        assertThat(explainWith(file).out()).contains("class D");
    }

    @Test
    void explainSaysThatASettingsFileIsMissing(@TempDir Path directory) {
        Path file = directory.resolve("absent.yaml");

        assertThat(explainWith(file))
                .isEqualTo(new CommandResult(1, "", "The settings file " + file + " does not exist.\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sluice.YAML", "sluice.conf"})
    void aSettingsFileWithAnotherExtensionIsToldWhichAreRead(String name, @TempDir Path directory) throws IOException {
        assertThat(explainWith(Files.writeString(directory.resolve(name), "sluice.pdf-name: a")))
                .isEqualTo(new CommandResult(
                        1,
                        "",
                        "The name of a settings file must end in .yaml, .yml or .properties, in small letters.\n"));
    }

    @Test
    void aMistypedChoiceIsToldWhichThereAre() {
        assertThat(CommandResult.run("explain", VoiceSdp.OFFER, VoiceSdp.ANSWER, "--sluice.gates.early-media=donwlink")
                        .err())
                .startsWith("The setting sluice.gates.early-media is not usable: donwlink is not one of ")
                .contains("closed", "downlink", "open")
                .hasLineCount(1);
    }

    @Test
    void explainWarnsOfAnUnknownSetting() {
        assertThat(CommandResult.run("explain", VoiceSdp.OFFER, VoiceSdp.ANSWER, "--sluice.qos.class.audio=C")
                        .err())
                .contains("sluice.qos.class.audio is unknown", "sluice.qos.classes.audio");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sluice:/  api:/\tkeys: secret-key/       | line 3: found character '\\t(TAB)'
            sluice:/  # café/  pdf-name: a/          | line 2: a character is not UTF-8
            sluice:/  pdf-name: a/  pdf-name: b/     | line 3: found duplicate key pdf-name
            sluice:/  pdf-name: a\7b/                | line 2: YAML does not allow the character U+0007
            """)
    void badYamlIsToldByFileLineAndCauseWithoutItsText(String lines, String cause, @TempDir Path directory)
            throws IOException {
        Path file = Files.writeString(
                directory.resolve("sluice.yaml"), lines.replace('/', '\n'), Charset.forName("windows-1252"));

        assertThat(explainWith(file).err())
                .startsWith("The settings file " + file + " is not usable: " + cause)
                .doesNotContain("secret-key")
                .hasLineCount(1);
    }

    private static CommandResult explainWith(Path settings) {
        return CommandResult.run(
                "explain", VoiceSdp.OFFER, VoiceSdp.ANSWER, "--spring.config.additional-location=" + settings);
    }
}
