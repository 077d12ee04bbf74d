package io.sluice.standalone.client;

import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that make a command use a running deployment instead of starting services of its own. */
public final class DeploymentOptions {
    public static final String DEFAULT_PEP_ID = "sluice-emulator";
    public static final long DEFAULT_KEY_ID = 1;

    @Option(
            names = "--adapter",
            paramLabel = "URL",
            description = "A running adapter, such as http://127.0.0.1:8080. Needs --pdf.")
    @Nullable
    URI adapter;

    @Option(
            names = "--pdf",
            paramLabel = "HOST:PORT",
            description = "A running PDF, such as 127.0.0.1:3288. Needs --adapter.")
    @Nullable
    String pdf;

    @Option(
            names = "--api-key",
            paramLabel = "KEY",
            defaultValue = "${env:SLUICE_CLIENT_API_KEY}",
            description = "The adapter's key; also SLUICE_CLIENT_API_KEY.")
    @Nullable
    String apiKey;

    @Option(
            names = "--pep-id",
            paramLabel = "PEPID",
            description = "The emulated GGSN's name (default: ${DEFAULT-VALUE}).")
    String pepId = DEFAULT_PEP_ID;

    @Option(
            names = "--key-id",
            paramLabel = "ID",
            description = "The id of its integrity key (default: ${DEFAULT-VALUE}).")
    long keyId = DEFAULT_KEY_ID;

    @Option(
            names = "--key-secret",
            paramLabel = "SECRET",
            defaultValue = "${env:SLUICE_CLIENT_KEY_SECRET}",
            description = "Its integrity key; also SLUICE_CLIENT_KEY_SECRET.")
    @Nullable
    String keySecret;

    TlsOptions tls = new TlsOptions();

    public void use(TlsOptions given) {
        tls = given;
    }

    /**
     * Returns the deployment that the options name. If they name none, starts one in this process with these settings.
     */
    public TargetDeployment openDeployment(List<String> settings) {
        if (adapter == null && pdf == null) {
            RunningServices services = RunningServices.start(StandaloneApplication.temporary(), settings);
            return new TargetDeployment(services.rest(), services.go(), this, services);
        }
        if (adapter == null
                || pdf == null
                || !String.valueOf(adapter.getScheme()).matches("https?")
                || !pdf.matches(".+:[0-9]{1,5}")) {
            throw new CommandException(
                    "A running deployment needs both --adapter http://HOST:PORT and --pdf HOST:PORT.");
        }
        int colon = pdf.lastIndexOf(':');
        int port = Integer.parseInt(pdf.substring(colon + 1));
        InetSocketAddress address = port > 0xFFFF ? null : new InetSocketAddress(pdf.substring(0, colon), port);
        if (address == null || address.isUnresolved()) {
            throw new CommandException("Cannot find the PDF at " + pdf + ".");
        }
        return new TargetDeployment(adapter, address, this, null);
    }

    /** The options of a client that has an API key, and an integrity key under the default PEPID and key id. */
    public static DeploymentOptions withCredentials(String apiKey, String keySecret) {
        DeploymentOptions options = new DeploymentOptions();
        options.apiKey = apiKey;
        options.keySecret = keySecret;
        return options;
    }
}
