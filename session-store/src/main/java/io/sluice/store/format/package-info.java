/** The binary form of what is stored. Every released version of it must stay readable. */
@NullMarked
package io.sluice.store.format;

import org.jspecify.annotations.NullMarked;
