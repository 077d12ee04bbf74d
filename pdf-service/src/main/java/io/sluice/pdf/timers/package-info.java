/** Takes up the deadlines stored in Redis. */
@NullMarked
package io.sluice.pdf.timers;

import org.jspecify.annotations.NullMarked;
