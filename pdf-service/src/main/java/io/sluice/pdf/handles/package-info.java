/** Runs the decision function for each handle of a connection, in order, and stores its result before sending it. */
@NullMarked
package io.sluice.pdf.handles;

import org.jspecify.annotations.NullMarked;
