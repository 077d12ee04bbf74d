package io.sluice.ggsn;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.util.NetUtil;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one connection to a PDF. A round tries each of the PDF's addresses once, starting after the address used last.
 * The back-off between rounds doubles each time that a round fails.
 */
final class PdfConnector {
    private static final int REDIRECTS_PER_ROUND = 3;
    private static final InetSocketAddress NO_PDF = new InetSocketAddress("0.0.0.0", 0);

    private final String name;
    private final PdfClient client;
    private final GgsnSettings settings;
    private final GgsnEventLoop loop;
    private final @Nullable PcapCapture capture;
    private final Deque<InetSocketAddress> untried = new ArrayDeque<>();

    private List<InetSocketAddress> addresses = List.of();
    private @Nullable PdfConnection connection;
    private @Nullable InetSocketAddress lastPdf;
    private @Nullable Future<?> backOffTask;
    private CompletableFuture<Void> allClosed = completedFuture(null);
    private Phase phase = Phase.IDLE;
    private boolean persistent;
    private int failedRounds;
    private int redirects;

    private enum Phase {
        IDLE,
        CONNECTING,
        ESTABLISHED,
        CLOSED
    }

    PdfConnector(
            String name, PdfClient client, GgsnSettings settings, GgsnEventLoop loop, @Nullable PcapCapture capture) {
        this.name = name;
        this.client = client;
        this.settings = settings;
        this.loop = loop;
        this.capture = capture;
    }

    /**
     * Starts connecting, unless connected or already connecting. A PDF that has never been reached is tried for one
     * round only.
     */
    void connect() {
        if (phase == Phase.IDLE) {
            phase = Phase.CONNECTING;
            startRound();
        }
    }

    /** As {@link #connect}, but never gives up. */
    void keepConnecting() {
        persistent = true;
        connect();
    }

    void send(GoMessage message) {
        if (connection != null) {
            connection.send(message);
        }
    }

    boolean isIdle() {
        return phase == Phase.IDLE;
    }

    void setReading(boolean reading) {
        if (connection != null) {
            connection.setReading(reading);
        }
    }

    /** Ends the current connection, if any, as if it had failed. */
    void disconnect(String cause) {
        if (connection != null) {
            connection.close(ErrorCode.COMMUNICATION_FAILURE, cause);
        }
    }

    /** The PDF has provisioned the GGSN on the current connection. */
    void established() {
        PdfConnection current = requireNonNull(connection);
        current.established();
        phase = Phase.ESTABLISHED;
        persistent = true;
        lastPdf = current.address;
        failedRounds = 0;
        redirects = 0;
        untried.clear();
        log("connected to " + NetUtil.toSocketAddressString(current.address));
    }

    /** The LastPDPAddr for an OPN. For restored contexts it is an address that no PDF has, so that each sends SSQ. */
    @Nullable
    InetSocketAddress lastPdp() {
        return client.holdsDecisions() ? Objects.requireNonNullElse(lastPdf, NO_PDF) : null;
    }

    void ended(InetSocketAddress address, String cause, @Nullable InetSocketAddress redirect) {
        connection = null;
        if (phase == Phase.CLOSED) {
            return;
        }
        boolean wasEstablished = phase == Phase.ESTABLISHED;
        phase = Phase.CONNECTING;
        String text = NetUtil.toSocketAddressString(address) + ": " + cause;
        log(text);
        client.disconnected(cause);
        if (wasEstablished) {
            queueAddresses();
        }
        if (redirect != null) {
            follow(redirect);
        }
        if (wasEstablished) {
            afterBackOff(this::tryNext);
        } else if (untried.isEmpty()) {
            roundFailed(Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE, text);
        } else {
            tryNext();
        }
    }

    CompletableFuture<Void> close() {
        phase = Phase.CLOSED;
        if (backOffTask != null) {
            backOffTask.cancel(false);
        }
        if (connection != null) {
            connection.close(ErrorCode.SHUTTING_DOWN, Pep.CLOSED);
        }
        return allClosed;
    }

    void log(String text) {
        settings.listener().noted(name, text);
    }

    private void follow(InetSocketAddress redirect) {
        if (settings.directory().allowsRedirect(redirect, addresses) && redirects++ < REDIRECTS_PER_ROUND) {
            untried.addFirst(redirect);
        } else {
            log("not following the redirect to " + NetUtil.toSocketAddressString(redirect));
        }
    }

    private void startRound() {
        settings.directory().addresses(name).thenAcceptAsync(this::resolved, loop.eventLoop());
    }

    private void resolved(List<InetSocketAddress> found) {
        addresses = found;
        redirects = 0;
        queueAddresses();
        if (untried.isEmpty()) {
            // If this PDF has been reached before, the name in the token is valid and the PDF is only unavailable.
            roundFailed(
                    lastPdf == null
                            ? Rejection.INVALID_BINDING_INFORMATION
                            : Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE,
                    "its name leads to no allowed address");
        } else {
            tryNext();
        }
    }

    private void queueAddresses() {
        int first = lastPdf == null ? 0 : addresses.indexOf(lastPdf) + 1;
        for (int i = 0; i < addresses.size(); i++) {
            untried.add(addresses.get((first + i) % addresses.size()));
        }
    }

    private void tryNext() {
        if (phase == Phase.CONNECTING) {
            PdfConnection next = new PdfConnection(name, untried.remove(), settings, this, client);
            connection = next;
            CompletableFuture<Void> closed = next.open(loop.eventLoop(), capture);
            allClosed = allClosed.isDone() ? closed : CompletableFuture.allOf(allClosed, closed);
        }
    }

    private void roundFailed(Rejection code, String cause) {
        if (phase == Phase.CLOSED) {
            return;
        }
        if (persistent) {
            failedRounds++;
            afterBackOff(this::startRound);
        } else {
            phase = Phase.IDLE;
        }
        client.unreachable(code, cause);
    }

    /**
     * Waits between half and all of the back-off, so that GGSNs that lost the same PDF do not all reconnect at once.
     */
    private void afterBackOff(Runnable next) {
        GgsnSettings.Timing timing = settings.timing();
        double doubled = Math.scalb((double) timing.firstRetry().toNanos(), failedRounds);
        double nanos = Math.min(doubled, (double) timing.lastRetry().toNanos());
        backOffTask = loop.after((long) (nanos * ThreadLocalRandom.current().nextDouble(0.5, 1)), next);
    }
}
