/** The PDF as a service: its settings and its wiring. */
@NullMarked
package io.sluice.pdf;

import org.jspecify.annotations.NullMarked;
