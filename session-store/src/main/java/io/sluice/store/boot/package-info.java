/** How a service starts: its defaults, its connection to the store, and a failure as one sentence. */
@NullMarked
package io.sluice.store.boot;

import org.jspecify.annotations.NullMarked;
