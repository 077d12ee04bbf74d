/** Which GGSNs may connect: allow-lists, integrity keys and TLS certificates. */
@NullMarked
package io.sluice.pdf.security;

import org.jspecify.annotations.NullMarked;
