/** The only code that knows Redis keys and scripts. */
@NullMarked
package io.sluice.store.redis;

import org.jspecify.annotations.NullMarked;
