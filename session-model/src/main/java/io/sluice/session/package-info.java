/** The session as it is stored, with its bearers and history, and the pure transitions that both services apply to it. */
@NullMarked
package io.sluice.session;

import org.jspecify.annotations.NullMarked;
