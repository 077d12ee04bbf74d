package io.sluice.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

/** The commands that end by themselves, run in this process. */
class CommandsTest {
    private record Run(int exitCode, String out, String err) {
        static Run of(String... arguments) {
            StringWriter out = new StringWriter();
            StringWriter err = new StringWriter();
            int exitCode = Sluice.commandLine()
                    .setOut(new PrintWriter(out))
                    .setErr(new PrintWriter(err))
                    .execute(arguments);
            return new Run(exitCode, out.toString(), err.toString());
        }
    }

    private static String handset(String half) {
        return Checkout.shared("sdp/volte-samsung-to-qualcomm." + half + ".sdp").toString();
    }

    private static String vector(String name) throws IOException {
        return Files.readAllLines(Checkout.shared("vectors/go-messages.txt")).stream()
                .filter(line -> line.startsWith(name + "\t"))
                .findFirst()
                .orElseThrow()
                .split("\t", -1)[2];
    }

    @Test
    void aHandsetsCallGetsClassAAt43600EachWayAndTsharkNamesEveryAttribute(@TempDir Path directory) throws Exception {
        Checkout.program("tshark");
        Path capture = directory.resolve("go.pcap");

        Run demo = Run.of(
                "demo", "--offer", handset("offer"), "--answer", handset("answer"), "--pcap", capture.toString());
        Process tshark = new ProcessBuilder(Checkout.shared("dissect").toString(), capture.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String dissection = new String(tshark.getInputStream().readAllBytes(), UTF_8);

        assertThat(demo.exitCode()).as(demo.err()).isZero();
        assertThat(demo.out())
                .containsSubsequence(
                        "uplink: class A, 43600 bit/s",
                        "downlink: class A, 43600 bit/s",
                        "DROPPED",
                        "DEC open 4 gates",
                        "PASSED",
                        "DEC revoke");
        assertThat(tshark.waitFor()).isZero();
        assertThat(dissection).doesNotContainIgnoringCase("malformed").doesNotContain("Expert Info");
        assertThat(dissection)
                .as("an attribute without a name is shown by its type")
                .doesNotContainPattern("(?m)^ +EPD [\\w ]+ Data");
        assertThat(dissection)
                .containsSubsequence(
                        "go3gppAuthReqDirDecDirection: uplink",
                        "go3gppQosServiceClass: qosclassA",
                        "go3gppQosDataRate: 43600",
                        "frwkIpFilterDstL4PortMin: 50014",
                        "go3gppAuthReqDirDecDirection: downlink",
                        "go3gppQosServiceClass: qosclassA",
                        "go3gppQosDataRate: 43600",
                        "frwkIpFilterDstL4PortMin: 30328");
        assertThat(dissection.lines().filter(line -> line.contains("go3gppGateStatus: open")))
                .hasSize(4);
    }

    @Test
    void explainNamesTheLineBehindARateAndTakesSettings() {
        Run explained = Run.of("explain", handset("offer"), handset("answer"), "--sluice.qos.classes.audio=C");

        assertThat(explained.exitCode()).as(explained.err()).isZero();
        assertThat(explained.out()).contains("41000", "b=AS:41", "of the answer", "class C");
    }

    @Test
    void explainNamesTheFileAndLineOfUnusableSdp(@TempDir Path directory) throws IOException {
        Path bad =
                Files.writeString(directory.resolve("bad.sdp"), "v=0\nc=IN IP4 192.0.2.1\nm=audio 70000 RTP/AVP 0\n");

        Run refused = Run.of("explain", bad.toString(), bad.toString());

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
        assertThat(Run.of("decode", vector(name)).out()).contains(meaning);
    }

    @Test
    void decodePrintsATokenAndRefusesAnythingElseInOneLine() {
        String token = new Token("pdf.example.org", Octets.ofHex("c0ffee")).hex();

        assertThat(Run.of("decode", token).out()).contains("PDF pdf.example.org", "C0FFEE");
        for (String bad : List.of("xyz", "0004ffff", "10018009000000ff")) {
            assertThat(Run.of("decode", bad))
                    .matches(run -> run.exitCode() == 1 && run.err().lines().count() == 1);
        }
    }

    @Test
    void aMistypedOptionIsNotTakenForASetting() {
        assertThat(Run.of("demo", "--ofer=x").err()).startsWith("Unknown option --ofer");
    }

    /** Only that every part runs and checks its decisions; speed is not a test's business. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lives,latency,rest,calls | 600   | true  | 9
            idle,million             | 600   | false | 3
            bearers                  | 10000 | false | 5
            """)
    void theBenchmarkRunsItsPartsAndReportsThemAsJson(String parts, int sessions, boolean signed, int measures) {
        List<String> arguments = new ArrayList<>(List.of(
                "bench",
                "--json",
                "--seconds=0.1",
                "--sessions=" + sessions,
                "--only=" + parts,
                "--spring.data.redis.timeout=30s"));
        if (signed) {
            arguments.addAll(List.of(
                    "--key-secret=secret",
                    "--sluice.go.integrity.keys[0].pep=sluice-emulator",
                    "--sluice.go.integrity.keys[0].id=1",
                    "--sluice.go.integrity.keys[0].secret=secret"));
        }

        Run bench = Run.of(arguments.toArray(String[]::new));

        assertThat(bench.exitCode()).as(bench.err()).isZero();
        assertThat(JsonMapper.shared().readTree(bench.out()).path("measures").valueStream())
                .hasSize(measures)
                .allMatch(row -> row.path("value").asDouble() > 0);
    }
}
