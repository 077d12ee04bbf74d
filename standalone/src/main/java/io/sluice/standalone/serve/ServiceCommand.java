package io.sluice.standalone.serve;

import io.sluice.adapter.AdapterApplication;
import io.sluice.pdf.PdfApplication;
import io.sluice.standalone.cli.SettingsCommand;
import java.util.concurrent.CountDownLatch;
import org.springframework.boot.builder.SpringApplicationBuilder;
import picocli.CommandLine.Command;

/** A command that starts services and runs until the process is told to stop. */
@Command(
        customSynopsis = "sluice ${COMMAND-NAME} [--setting=value]...",
        footer = "%nThe settings are listed in docs/configuration.md.")
public abstract class ServiceCommand extends SettingsCommand {

    abstract SpringApplicationBuilder application();

    @Override
    public Integer call() throws InterruptedException {
        RunningServices services = RunningServices.start(application(), settings());
        services.listenerLines().forEach(out()::println);
        out().println("Sluice is ready.");
        new CountDownLatch(1).await(); // Spring's shutdown hook ends the services with the process.
        return 0;
    }

    /** {@code sluice serve}. */
    @Command(
            name = "serve",
            description = "Run the adapter and the PDF, on an embedded Redis unless spring.data.redis.* names another.")
    public static final class Serve extends ServiceCommand {
        @Override
        SpringApplicationBuilder application() {
            return StandaloneApplication.persistent();
        }
    }

    /** {@code sluice adapter}. */
    @Command(name = "adapter", description = "Run the P-CSCF adapter (REST) against spring.data.redis.*.")
    public static final class Adapter extends ServiceCommand {
        @Override
        SpringApplicationBuilder application() {
            return AdapterApplication.application();
        }
    }

    /** {@code sluice pdf}. */
    @Command(name = "pdf", description = "Run the PDF (COPS) against spring.data.redis.*.")
    public static final class Pdf extends ServiceCommand {
        @Override
        SpringApplicationBuilder application() {
            return PdfApplication.application();
        }
    }
}
