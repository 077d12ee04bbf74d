/** What an operator can set on the PDF. */
@NullMarked
package io.sluice.pdf.settings;

import org.jspecify.annotations.NullMarked;
