package io.sluice.pdf.handles;

/** Counts the inputs of one connection that are queued or running, and says when it must stop or may resume reading. */
public final class ConnectionLoad {

    /** The connection stops reading at this many inputs. */
    static final int MOST_INPUTS = 1024;

    /**
     * With this many, more are probably waiting unread. A socket's buffer can hold fewer than {@link #MOST_INPUTS}, so a
     * burst can keep the PDF behind without ever making it stop reading.
     */
    private static final int BACKLOG_INPUTS = 128;

    private final ReportClock reportClock;
    private final Runnable listener;
    private int inputs;

    /** The listener runs when the connection becomes full, stops being full, or becomes idle. */
    public ConnectionLoad(ReportClock reportClock, Runnable listener) {
        this.reportClock = reportClock;
        this.listener = listener;
    }

    public boolean isFull() {
        return inputs >= MOST_INPUTS;
    }

    public boolean isIdle() {
        return inputs == 0;
    }

    void add(int change) {
        boolean wasFull = isFull();
        inputs += change;
        if (change > 0 && inputs >= BACKLOG_INPUTS) {
            reportClock.noteBacklog();
        }
        if (isFull() != wasFull || (change != 0 && isIdle())) {
            listener.run();
        }
    }
}
