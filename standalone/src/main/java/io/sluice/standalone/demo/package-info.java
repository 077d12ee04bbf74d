/** Plays calls over real REST and COPS, and prints each as a ladder. */
@NullMarked
package io.sluice.standalone.demo;

import org.jspecify.annotations.NullMarked;
