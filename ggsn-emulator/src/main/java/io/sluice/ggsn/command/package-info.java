/** The emulator as a command: its options, and the steps that a person types or a scenario file lists. */
@NullMarked
package io.sluice.ggsn.command;

import org.jspecify.annotations.NullMarked;
