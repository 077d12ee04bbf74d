/** The Go interface of 3GPP TS 29.207 as typed messages: start at {@link io.sluice.go.GoMessage}. */
@NullMarked
package io.sluice.go;

import org.jspecify.annotations.NullMarked;
