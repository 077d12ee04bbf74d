/** The GGSN side of the Go interface (TS 29.207 4.3.1 and 5.1). Start at {@link io.sluice.ggsn.Ggsn}. */
@NullMarked
package io.sluice.ggsn;

import org.jspecify.annotations.NullMarked;
