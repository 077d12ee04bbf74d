/** The COPS endpoint: a thin runtime that feeds the pure decisions and does their I/O. */
@NullMarked
package io.sluice.pdf.cops;

import org.jspecify.annotations.NullMarked;
