/** What the commands have in common. */
@NullMarked
package io.sluice.standalone.cli;

import org.jspecify.annotations.NullMarked;
