/** The P-CSCF adapter as a Spring application: its entry point, its wiring and its settings. */
@NullMarked
package io.sluice.adapter;

import org.jspecify.annotations.NullMarked;
