package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.command.GgsnCommand;
import io.sluice.testing.Checkout;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The example scenarios in which the emulator misbehaves, played against the PDF. */
class MisbehavingGgsnTest extends ProcedureFixture {
    private final StringWriter output = new StringWriter();
    private CompletableFuture<Integer> exit;

    @Test
    void aGateThatALateReportOpenedIsClosedForTheHold() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        play("late-report", call, "delay=1s");

        awaitOutput("Now confirm");
        call.post("confirm");
        awaitOutput("Now put the call on hold");
        sluice.clock.advance(SluiceUnderTest.REPORT_TIMEOUT.plusSeconds(1));
        call.exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));
        awaitOutput("Now release");
        call.post("release");

        assertThat(exit.join()).as(output.toString()).isZero();
    }

    @Test
    void bearersRepeatedInOneBurstStayUnderControl() {
        RestCall call = call().exchange(UE_VOICE.video(49180, 400), NETWORK_VOICE.video(30010, 200))
                .post("confirm");
        play("burst", call, "pdf=pdf.localhost");

        awaitOutput("Now put both streams on hold");
        call.exchange(
                UE_VOICE.with("a=sendonly").video(49180, 400).with("a=sendonly"),
                NETWORK_VOICE.with("a=recvonly").video(30010, 200).with("a=recvonly"));

        assertThat(exit.join()).as(output.toString()).isZero();
        assertThat(output.toString())
                .containsSubsequence(
                        "SynchronizeRequest",
                        "AuthorizationRequest",
                        "AuthorizationRequest",
                        "SynchronizeComplete",
                        "Authorize[");
    }

    private void play(String scenario, RestCall call, String variable) {
        PrintWriter writer = new PrintWriter(output);
        CommandLine command = new CommandLine(new GgsnCommand()).setOut(writer).setErr(writer);
        String[] arguments = {
            Checkout.file("examples/scenarios/" + scenario + ".scenario").toString(),
            "--pep-id=" + pep + "-emulator",
            "--pdf=pdf.localhost=127.0.0.1:" + sluice.services.go().getPort(),
            "--set=token=" + call.binding().token().hex(),
            "--set=" + variable,
            "--patience=1m",
            "--decision-timeout=1m",
            "--trace"
        };
        exit = CompletableFuture.supplyAsync(() -> command.execute(arguments), task -> new Thread(task).start());
    }

    private void awaitOutput(String text) {
        awaiting().until(() -> exit.isDone() || output.toString().contains(text));
        assertThat(output.toString()).contains(text);
    }
}
