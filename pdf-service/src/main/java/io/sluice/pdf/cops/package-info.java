/** The COPS server and its connections: opening, keep-alive, provisioning and closing. */
@NullMarked
package io.sluice.pdf.cops;

import org.jspecify.annotations.NullMarked;
