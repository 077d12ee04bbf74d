/** The read-only console: one page, its files, and the two routes that it polls. */
@NullMarked
package io.sluice.adapter.console;

import org.jspecify.annotations.NullMarked;
