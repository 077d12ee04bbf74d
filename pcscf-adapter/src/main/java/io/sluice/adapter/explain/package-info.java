/** Puts the reasons behind a call's rates, classes, filters and gates into words. */
@NullMarked
package io.sluice.adapter.explain;

import org.jspecify.annotations.NullMarked;
