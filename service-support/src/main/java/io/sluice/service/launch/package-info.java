/** Starting a service: its defaults, its listeners' address, and a failed start as one sentence. */
@NullMarked
package io.sluice.service.launch;

import org.jspecify.annotations.NullMarked;
