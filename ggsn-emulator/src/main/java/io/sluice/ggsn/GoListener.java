package io.sluice.ggsn;

import io.sluice.go.GoMessage;

/** Sees the Go traffic of a GGSN. It is called on the event loop, so it must not block. */
public interface GoListener {
    /** A message has been handed to the connection to the PDF of that name. */
    default void sent(String pdf, GoMessage message) {}

    /** A message has arrived, and has not yet been acted on. */
    default void received(String pdf, GoMessage message) {}

    /** The PDF has provisioned the GGSN on a new connection, or that connection has ended. */
    default void connectionChanged(String pdf, boolean connected) {}

    /** A connection was made, failed or ended, or a message on it could not be read. The text is for people. */
    default void noted(String pdf, String text) {}
}
