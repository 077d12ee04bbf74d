/** The {@code sluice} command. */
@NullMarked
package io.sluice.standalone;

import org.jspecify.annotations.NullMarked;
