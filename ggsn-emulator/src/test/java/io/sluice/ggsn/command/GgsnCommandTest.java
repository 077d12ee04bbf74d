package io.sluice.ggsn.command;

import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorize;
import static io.sluice.ggsn.SampleCall.gates;
import static io.sluice.ggsn.SampleCall.udpTo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sluice.ggsn.FakePdf;
import io.sluice.ggsn.FakePdf.GgsnConnection;
import io.sluice.ggsn.TlsIdentity;
import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.Accept;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.UsageReport;
import io.sluice.go.Handle;
import io.sluice.go.IntegrityKey;
import io.sluice.go.QosClass;
import io.sluice.go.Refusal;
import io.sluice.go.Usage;
import io.sluice.testing.Checkout;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GgsnCommandTest {
    private static final String TOKEN = VOICE.get(0).token().hex();

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private FakePdf pdf = new FakePdf();

    @TempDir
    Path directory;

    @AfterEach
    void stopPdf() {
        pdf.close();
    }

    @Test
    void theVoiceCallExamplePassesAndPrintsNoToken() {
        CompletableFuture<Integer> exit = run("", example("voice-call"), "--set", "token=" + TOKEN, "--trace");
        GgsnConnection connection = pdf.nextConnection().open();
        Handle handle = connection.answer(authorize(withRtcp(false)));
        connection.expect(Report.class);
        await().until(() -> out.toString().contains("say Now confirm"));
        connection.push(handle, gates(withRtcp(false), withRtcp(true)));
        assertThat(connection.expect(UsageReport.class).usage()).isEqualTo(Usage.TO_ZERO);
        assertThat(connection.expect(UsageReport.class).usage()).isEqualTo(Usage.FROM_ZERO);
        connection.push(handle, new Decision.Revoke());

        assertThat(exit.join()).as(err.toString()).isZero();
        assertThat(out.toString())
                .contains("authorized A 43600/51600", "-> pdf.example.net AuthorizationRequest", "voice: ended revoked")
                .doesNotContainIgnoringCase(TOKEN);
    }

    @Test
    void theUnknownSessionExamplePasses() {
        CompletableFuture<Integer> exit = run("", example("unknown-session"));
        pdf.nextConnection().open().answer(new Decision.Refuse(Refusal.NO_CORRESPONDING_SESSION));

        assertThat(exit.join()).as(err.toString()).isZero();
    }

    @Test
    void theLocalPolicyExamplePassesWithNoPdf() {
        int exit = run("", example("local-policy"), "--without-bindings", "interactive-1:32000/64000")
                .join();

        assertThat(exit).as(err.toString()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"UTF-16LE, true", "UTF-16LE, false", "UTF-16BE, true", "UTF-16BE, false", "UTF-8, true"})
    void aScenarioIsReadInEachEncodingThatEditorsSave(Charset charset, boolean byteOrderMark) throws IOException {
        Path file = Files.writeString(
                directory.resolve("saved.scenario"),
                (byteOrderMark ? "\uFEFF" : "") + "say café\r\nsay two\r\n",
                charset);

        assertThat(run("", file.toString()).join()).as(err.toString()).isZero();
        assertThat(out.toString()).contains("> say café", "passed: 2 steps");
    }

    @Test
    void anUnmetExpectationExitsWith1NamingItsLineAndLeavesNoBearerBehind() throws IOException {
        String file = scenario("activate v token=" + TOKEN + " flows=1.1,1.2", "", "expect v authorized A 49000/41000");
        CompletableFuture<Integer> exit = run("", file, "--patience", "0s");
        GgsnConnection connection = pdf.nextConnection().open();
        Handle handle = connection.answer(authorize(OPEN));

        assertThat(exit.join()).isOne();
        assertThat(err.toString()).contains(":3: expected A 49000/41000, found A 41000/49000");
        assertThat(out.toString()).doesNotContain(TOKEN);
        connection.expect(Report.class);
        assertThat(connection.expect(Delete.class).handle()).isEqualTo(handle);
    }

    @Test
    void aRejectionThatIsNotExpectedFailsTheScenario() throws IOException {
        assertThat(run("", scenario("activate v", "say going on")).join()).isOne();
        assertThat(err.toString()).contains(":1: v was rejected");
    }

    @Test
    void aRejectionWithAnotherCodeThanExpectedFailsTheScenario() throws IOException {
        assertThat(run("", scenario("activate v", "expect v rejected 3")).join())
                .isOne();
        assertThat(err.toString()).contains(":2: expected error 3, found error 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            actvate v                                  | 'actvate' is not a step
            activate v token=0g flows=1.1              | a token is pairs of hex digits
            activate v token=00                        | flows= after token= is missing
            activate v token=00 flows=1.70000          | flow
            activate v token=${t} flows=1.1            | give --set t=VALUE
            activate v qos=gold:1/1                    | 'gold' is not one of [conversational,
            expect v active                            | 'v' is not the name of a context
            route udp 192.0.2.1 192.0.2.2:5            | '192.0.2.1' is not ADDRESS:PORT
            wait 5                                     | '5' is not a time
            wait 5s please                             | 'please' is not expected here
            """)
    void aBadLineExitsWith2BeforeAnyStepIsTaken(String line, String cause) throws IOException {
        assertThat(run("", scenario("say first", line)).join()).isEqualTo(2);
        assertThat(err.toString()).contains(":2: ", cause);
        assertThat(out.toString()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --pdf=nameless              | --pdf: 'nameless' is not NAME=HOST:PORT
            --hold-time=0s              | --hold-time: the hold time must be above zero
            --tls-cert=cert.pem         | --tls-cert and --tls-key go together
            --tls-ca=absent.pem         | absent.pem
            --pcap=absent/go.pcap       | cannot write the capture
            absent.scenario             | cannot read absent.scenario: no such file
            """)
    void aBadOptionExitsWith2InOneSentence(String option, String cause) {
        assertThat(run("", option).join()).isEqualTo(2);
        assertThat(err.toString()).contains(cause).hasLineCount(1);
    }

    @Test
    void typedStepsGoOnAfterAMistake() {
        String typed = """
                nonsense
                activate v token=%s flows=1.1,1.2 qos=streaming:64000/64000:8000/64000
                probe v uplink udp 192.0.2.1:49170 198.51.100.9:30000
                route udp 198.51.100.9:30000 192.0.2.1:49170
                quit
                say never
                """;
        CompletableFuture<Integer> exit = run(typed.formatted(TOKEN));
        pdf.nextConnection().open().answer(new Decision.Authorize(List.of("icid\u001b[2J"), OPEN));

        assertThat(exit.join()).isEqualTo(2);
        assertThat(out.toString())
                .contains("negotiated streaming:64000/64000:8000/49000 (AF41)", "  passes", "routed to v")
                .doesNotContain("never", "\u001b");
    }

    @Test
    void integrityKeysComeFromFilesAndAStepRotatesThem() throws IOException {
        IntegrityKey accepted = new IntegrityKey(2, "second".getBytes(UTF_8));
        pdf.close();
        pdf = new FakePdf(pep -> List.of(accepted));
        CompletableFuture<Integer> exit = run(
                "use-key 2\nconnect pdf.localhost",
                "--integrity-key=1=" + Files.writeString(directory.resolve("1"), "first\n"),
                "--integrity-key=2=" + Files.writeString(directory.resolve("2"), "second\n"));
        GgsnConnection connection = pdf.nextConnection();
        connection.expect(Open.class);
        connection.send(new Accept(GoMessage.SECURITY_CLIENT_TYPE, 0, false));
        connection.open();

        assertThat(exit.join()).as(err.toString()).isZero();
    }

    @Test
    void tlsIsSetUpFromPemFiles() throws Exception {
        CompletableFuture<Integer> exit = run(
                "connect " + PDF,
                "--tls-ca="
                        + pem(
                                "ca",
                                "CERTIFICATE",
                                TlsIdentity.OF_PDF.certificate().getEncoded()),
                "--tls-cert="
                        + pem(
                                "cert",
                                "CERTIFICATE",
                                TlsIdentity.OF_GGSN.certificate().getEncoded()),
                "--tls-key="
                        + pem("key", "PRIVATE KEY", TlsIdentity.OF_GGSN.key().getEncoded()));
        GgsnConnection connection = pdf.nextConnection();
        connection.expect(Open.class);
        connection.startTls(TlsIdentity.OF_PDF.serverContext(TlsIdentity.OF_GGSN));
        connection.open();

        assertThat(exit.join()).as(err.toString()).isZero();
    }

    @Test
    void helpListsOptionsAndSteps() {
        assertThat(run("", "--help").join()).isZero();
        assertThat(out.toString()).contains("--allow-pdf", "${NAME}", "expect NAME passes|drops");
    }

    /** Runs the command with both PDF names leading to the fake. */
    private CompletableFuture<Integer> run(String typed, String... arguments) {
        String address = "=127.0.0.1:" + pdf.address().getPort();
        String[] all = Stream.concat(
                        Stream.of("--pdf", PDF + address, "--pdf", "pdf.localhost" + address), Stream.of(arguments))
                .toArray(String[]::new);
        CommandLine command = new CommandLine(new GgsnCommand(new ByteArrayInputStream(typed.getBytes(UTF_8))))
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err));
        return CompletableFuture.supplyAsync(() -> command.execute(all));
    }

    private String scenario(String... lines) throws IOException {
        return Files.write(directory.resolve("test.scenario"), List.of(lines)).toString();
    }

    private Path pem(String name, String label, byte[] der) throws IOException {
        String body = Base64.getMimeEncoder().encodeToString(der);
        return Files.writeString(
                directory.resolve(name), "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(label, body));
    }

    private static String example(String name) {
        return Checkout.file("examples/scenarios/" + name + ".scenario").toString();
    }

    private static Authorization withRtcp(boolean open) {
        return new Authorization(List.of(
                new DirectionPolicy(
                        Direction.UPLINK,
                        QosClass.A,
                        43_600,
                        List.of(
                                new Gate(udpTo("198.51.100.9", 30000), open),
                                new Gate(udpTo("198.51.100.9", 30001), open))),
                new DirectionPolicy(
                        Direction.DOWNLINK,
                        QosClass.A,
                        51_600,
                        List.of(
                                new Gate(udpTo("192.0.2.1", 49170), open),
                                new Gate(udpTo("192.0.2.1", 49171), open)))));
    }
}
