/** What the PDF decides, as pure functions of a handle's state, an input, the stored sessions and the time. */
@NullMarked
package io.sluice.pdf.decision;

import org.jspecify.annotations.NullMarked;
