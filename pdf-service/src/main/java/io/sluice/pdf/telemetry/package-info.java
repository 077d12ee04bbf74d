/** What the PDF shows of its work: metrics and the decision log. */
@NullMarked
package io.sluice.pdf.telemetry;

import org.jspecify.annotations.NullMarked;
