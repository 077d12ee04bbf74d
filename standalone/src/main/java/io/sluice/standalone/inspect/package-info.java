/** Commands that need no server: explaining SDP and decoding COPS. */
@NullMarked
package io.sluice.standalone.inspect;

import org.jspecify.annotations.NullMarked;
