/** What the adapter's duties share: claiming sessions from an outbox, and calling another service over HTTP. */
@NullMarked
package io.sluice.adapter.outbox;

import org.jspecify.annotations.NullMarked;
