package io.sluice.system.gateway;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A root shell on a router, into which the commands of {@code docs/site.md} are typed. What they write to the machine's directories, and
 * the processes that they start, end with it. The packages are installed already, and a script stands in for systemd.
 */
final class SiteShell implements AutoCloseable {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```");

    private final SluiceProcess shell;
    private int scripts;

    SiteShell(NetworkNamespace router, Path directory) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                        Checkout.program("unshare").toString(),
                        "--mount",
                        "--pid",
                        "--kill-child",
                        "--mount-proc",
                        "bash",
                        "-e")
                .directory(Checkout.file(".").toFile());
        command.environment()
                .keySet()
                .removeIf(name -> name.toLowerCase(Locale.ROOT).endsWith("_proxy"));
        command.environment()
                .put(
                        "JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString());
        shell = GatewayLab.start(router, command);
        run("""
                mount -t tmpfs none /run
                mount -t tmpfs none %1$s
                for each in /etc /opt /var/lib; do
                  mkdir -p %1$s/changes$each %1$s/work$each
                  mount -t overlay -o lowerdir=$each,upperdir=%1$s/changes$each,workdir=%1$s/work$each none $each
                done
                apt-get() { :; }
                PATH=%2$s:$PATH:/usr/sbin
                """.formatted(directory, Path.of("src/test/resources/site").toAbsolutePath()));
    }

    /** Runs the commands under this heading, and returns what they print. */
    String follow(String heading) throws IOException {
        String section = Stream.of(Checkout.text("docs/site.md").split("(?m)^## ", -1))
                .filter(each -> each.startsWith(heading + "\n"))
                .findFirst()
                .orElseThrow();
        return run(BLOCK.matcher(section).results().map(block -> block.group(1)).collect(Collectors.joining()));
    }

    String run(String commands) throws IOException {
        int before = shell.output().length();
        String end = "end of script " + ++scripts;
        shell.type(commands + "\necho " + end + "\n");
        return shell.awaitOutput(end).output().substring(before);
    }

    @Override
    public void close() {
        shell.close();
    }
}
