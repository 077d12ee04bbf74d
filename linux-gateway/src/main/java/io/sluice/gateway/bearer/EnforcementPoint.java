package io.sluice.gateway.bearer;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.link.LinkQueues;
import io.sluice.gateway.ruleset.InterfaceCheck;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.GoListener;
import io.sluice.service.launch.StartupException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running gateway: a GGSN whose contexts are in the kernel and on disk. Closing it leaves them in both. */
public final class EnforcementPoint implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EnforcementPoint.class);

    /** The last run may have given out numbers that it had not yet stored. */
    private static final int UNSTORED_NUMBERS = 1 << 16;

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final SessionBearers sessions;

    /**
     * Takes over the stored contexts and the table, and begins to connect to the PDF.
     *
     * @param builder the GGSN's settings, with {@code pdfName} as its only PDF
     * @param observer is shown every Go message
     * @throws StartupException if the kernel or the directory cannot be used
     */
    public EnforcementPoint(
            RulesetOptions options,
            GgsnBuilder builder,
            String pdfName,
            Path directory,
            int maxBearers,
            GatewayMetrics metrics,
            GoListener observer) {
        try {
            Clock clock = Clock.systemUTC();
            KernelTable kernel = open(new KernelTable());
            LinkQueues queues = open(new LinkQueues(checked(options, kernel)));
            BearerJournal journal = open(new BearerJournal(directory));
            List<StoredBearer> stored = journal.read(clock.instant().minus(options.holdTime()));
            EndedBearers ended = new EndedBearers(
                    open(new BearerJournal(directory.resolve("ended"), "the counts of ended calls")), clock.instant());
            long highest = Math.max(journal.highestNumber(), ended.highestNumber());
            long firstNumber = highest == 0 ? 1 : highest + UNSTORED_NUMBERS;
            UserPlane userPlane = open(new UserPlane(options, kernel, journal, ended, metrics, clock));
            userPlane.start(stored);
            queues.start(inPlace -> metrics.queuesInPlace = inPlace);
            Ggsn ggsn = open(builder.firstNumber(firstNumber)
                    .holdTime(options.holdTime())
                    .listener(new ConnectionLog(metrics, observer))
                    .build());
            userPlane
                    .bearers
                    .all()
                    .map(bearer -> ggsn.restore(requireNonNull(bearer.enforced), bearer)
                            .thenAccept(context -> bearer.context = context))
                    .toList()
                    .forEach(CompletableFuture::join);
            ggsn.connect(pdfName);
            sessions = new SessionBearers(ggsn, userPlane, maxBearers);
        } catch (IOException e) {
            close();
            String cause = e instanceof FileSystemException
                    ? e.getClass().getSimpleName() + " " + e.getMessage()
                    : e.getMessage();
            throw new StartupException(
                    "The gateway cannot use its data directory " + directory + ": " + cause + ".", e);
        } catch (KernelException e) {
            close();
            throw new StartupException("The gateway cannot start: " + e.getMessage() + ".", e);
        }
        if (options.observes()) {
            LOG.warn("The gateway only observes: it counts packets, and changes, drops and queues none.");
        } else if (!metrics.marking) {
            LOG.warn("Packets will not be marked: this kernel lets only the machine's own root set a DSCP.");
        }
    }

    public SessionBearers sessions() {
        return sessions;
    }

    @Override
    public void close() {
        while (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } catch (Exception e) {
                LOG.warn("The gateway did not stop cleanly", e);
            }
        }
    }

    private <T extends AutoCloseable> T open(T resource) {
        opened.push(resource);
        return resource;
    }

    private static RulesetOptions checked(RulesetOptions configured, KernelTable kernel) {
        InterfaceCheck check = kernel.check(configured);
        RulesetOptions.ShapedLink link = configured.link();
        if (check.fault() != null) {
            throw new KernelException(check.fault());
        }
        if (link != null && !kernel.hasInterface(link.device())) {
            throw new KernelException(
                    "there is no interface " + link.device() + ", which sluice.gateway.link.interface names");
        }
        return check.options();
    }
}
