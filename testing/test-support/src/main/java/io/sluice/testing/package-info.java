/** What the tests of several modules share. */
@NullMarked
package io.sluice.testing;

import org.jspecify.annotations.NullMarked;
