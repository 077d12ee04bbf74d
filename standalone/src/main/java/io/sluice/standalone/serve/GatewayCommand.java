package io.sluice.standalone.serve;

import io.sluice.gateway.GatewayApplication;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.link.LinkQueues;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.cli.SettingsCommand;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sluice gateway}. */
@Command(
        name = "gateway",
        description = "Gate, police and mark real packets on this Linux router, as the PDF decides.",
        customSynopsis = {
            "sluice gateway --sluice.gateway.interfaces=NAME [--setting=value]...",
            "   or: sluice gateway --remove-table"
        },
        footer = "%ndocs/gateway.md shows how to set it up, and docs/configuration.md lists the settings.")
public final class GatewayCommand extends SettingsCommand {
    @Option(
            names = "--remove-table",
            description =
                    "Remove the nftables table and the queues that a stopped gateway leaves, so that nothing is gated.")
    boolean removeTable;

    @Override
    public Integer call() throws InterruptedException {
        if (removeTable) {
            try (KernelTable table = new KernelTable()) {
                out().println(table.remove() ? "Removed the table inet sluice." : "There is no table inet sluice.");
                if (LinkQueues.removeAll()) {
                    out().println("Removed its queues.");
                }
                return 0;
            } catch (KernelException e) {
                throw new CommandException("The gateway cannot remove its table: " + e.getMessage() + ".", e);
            }
        }
        RunningServices gateway = RunningServices.start(GatewayApplication.application(), settings());
        out().println("REST      " + gateway.boundRest() + "/v1/bearers");
        gateway.metricsLine().ifPresent(out()::println);
        out().println("Sluice is ready.");
        new CountDownLatch(1).await(); // Spring's shutdown hook ends the gateway with the process.
        return 0;
    }
}
