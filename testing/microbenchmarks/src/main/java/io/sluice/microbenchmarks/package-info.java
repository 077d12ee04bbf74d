/** The time and allocation of the readers and writers on a call's path. */
@NullMarked
package io.sluice.microbenchmarks;

import org.jspecify.annotations.NullMarked;
