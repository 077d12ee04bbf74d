/** The P-CSCF's requests, and the one pure function that applies them to a stored session. */
@NullMarked
package io.sluice.adapter.call;

import org.jspecify.annotations.NullMarked;
